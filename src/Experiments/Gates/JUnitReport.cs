using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace SlamBench.Gates;

/// <summary>A gate's outcome in the schema of Jenkins's xUnit plug-in: a suite per solver, a case per check.</summary>
internal sealed class JUnitReport
{
    private readonly GateOutcome outcome;

    private JUnitReport(GateOutcome outcome) => this.outcome = outcome;

    public static string Of(GateOutcome outcome) =>
        $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new JUnitReport(outcome).Root()}\n";

    private XElement Root() => new(
        "testsuites",
        Attribute("name", "slambench gate"),
        Totals(outcome.Checks),
        outcome.Checks.GroupBy(check => check.Solver).Select(Suite));

    private XElement Suite(IGrouping<string, Check> solver) => new(
        "testsuite",
        Attribute("name", solver.Key),
        Totals([.. solver]),
        new XAttribute("skipped", solver.Count(IsUndecided)),
        solver.Select(TestCase),
        Lines("system-out", outcome.Notes),
        Lines("system-err", outcome.Warnings));

    private XElement TestCase(Check check) => new(
        "testcase",
        Attribute("classname", check.Solver),
        Attribute("name", check.Name),
        Time([check]),
        Result(check));

    private XAttribute[] Totals(IReadOnlyList<Check> checks) =>
    [
        new("tests", checks.Count),
        new("failures", checks.Count(check => check.FailsGate)),
        new("errors", 0),
        Time(checks),
    ];

    /// <summary>A solver's time goes to its time check, as dashboards add up the cases.</summary>
    private XAttribute Time(IEnumerable<Check> checks)
    {
        var seconds = checks.Where(check => check.Name == CostChecks.Time).Sum(check => outcome.Seconds[check.Solver]);
        return new("time", Invariant($"{seconds:0.000}"));
    }

    private static XElement Result(Check check)
    {
        if (check.FailsGate)
        {
            var details = string.Join('\n', [check.Summary, .. check.Replay]);
            return new("failure", Attribute("message", check.Summary), Legal(details));
        }

        return IsUndecided(check)
            ? new("skipped", Attribute("message", $"{GateFormats.Word(check)}: {check.Summary}"))
            : new("system-out", Legal(check.Summary));
    }

    private static XElement? Lines(string name, IReadOnlyList<string> lines) =>
        lines.Count == 0 ? null : new(name, Legal(string.Join('\n', lines)));

    private static bool IsUndecided(Check check) => !check.FailsGate && check.Verdict != Verdict.Pass;

    private static XAttribute Attribute(string name, string value) => new(name, Legal(value));

    /// <summary>XML cannot hold most control characters, even escaped.</summary>
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsLegal(rune) ? rune.ToString() : "?"));

    private static bool IsLegal(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
}
