using System.Xml;
using System.Xml.Linq;
using SlamBench.Files;

namespace SlamBench.Gates;

/// <summary>A gate's outcome for people, scripts, test dashboards and pull requests.</summary>
internal static class GateFormats
{
    public static string Text(GateOutcome outcome)
    {
        var lines = new List<string>();
        foreach (var solver in outcome.Checks.GroupBy(check => check.Solver))
        {
            lines.Add(solver.Key);
            foreach (var check in solver)
            {
                lines.Add($"  {Word(check),-13}{check.Name,-17}{check.Summary}");
                lines.AddRange(check.Replay.Select(command => "      " + command));
            }
        }

        return string.Join('\n', [.. lines, "", .. outcome.Notes, outcome.Headline, ""]);
    }

    public static string Json(GateOutcome outcome) => JsonFile.Write(new
    {
        outcome.Passed,
        Checks = outcome.Checks.Select(check => new
        {
            check.Solver,
            Check = check.Name,
            check.Verdict,
            check.FailsGate,
            check.Improved,
            Change = Finite(check.Change?.Value),
            Low = Finite(check.Change?.Low),
            High = Finite(check.Change?.High),
            check.Summary,
            WorstRun = check.WorstRun is var (cell, run) ? new { cell.Map, cell.Levels.Sensor, cell.Levels.Odometry, cell.Outliers, Run = run } : null,
            check.Replay,
        }),
        outcome.Notes,
        outcome.Warnings,
    });

    /// <summary>To the schema of Jenkins's xUnit plug-in. A solver's time goes to its time check, as dashboards add up the cases.</summary>
    public static string JUnit(GateOutcome outcome)
    {
        var suites = outcome.Checks.GroupBy(check => check.Solver).Select(solver => new XElement(
            "testsuite",
            Attribute("name", solver.Key),
            Totals([.. solver]),
            new XAttribute("skipped", solver.Count(IsUndecided)),
            solver.Select(TestCase),
            Lines("system-out", outcome.Notes),
            Lines("system-err", outcome.Warnings)));
        var root = new XElement("testsuites", Attribute("name", "slambench gate"), Totals(outcome.Checks), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";

        XAttribute[] Totals(IReadOnlyList<Check> checks) =>
            [new("tests", checks.Count), new("failures", checks.Count(check => check.FailsGate)), new("errors", 0), Time(checks)];

        XAttribute Time(IEnumerable<Check> checks) =>
            new("time", Invariant($"{checks.Where(check => check.Name == CostChecks.Time).Sum(check => outcome.Seconds[check.Solver]):0.000}"));

        XElement TestCase(Check check) => new(
            "testcase",
            Attribute("classname", check.Solver),
            Attribute("name", check.Name),
            Time([check]),
            check.FailsGate ? new XElement("failure", Attribute("message", check.Summary), Legal(string.Join('\n', [check.Summary, .. check.Replay])))
            : IsUndecided(check) ? new XElement("skipped", Attribute("message", $"{Word(check)}: {check.Summary}"))
            : new XElement("system-out", Legal(check.Summary)));

        static XElement? Lines(string name, IReadOnlyList<string> lines) => lines.Count == 0 ? null : new(name, Legal(string.Join('\n', lines)));

        static bool IsUndecided(Check check) => !check.FailsGate && check.Verdict != Verdict.Pass;

        static XAttribute Attribute(string name, string value) => new(name, Legal(value));

        static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "?"));
    }

    public static string PullRequest(GateOutcome outcome)
    {
        var rows = outcome.Checks.Where(check => check.Verdict != Verdict.Skipped).OrderByDescending(check => check.FailsGate)
            .Select(check => new[] { check.Solver, check.Name, Word(check), check.Summary });
        var replays = outcome.Checks.Where(check => check.Replay.Count > 0).Select(check =>
            $"\nTo replay the worst run of {Markdown.Escape($"{check.Solver} ({check.Name})")}:\n\n{string.Concat(check.Replay.Select(command => $"    {command}\n"))}");
        string[] notes = [.. outcome.Warnings.Select(warning => $"Warning: {warning}."), .. outcome.Notes];
        return Markdown.Of([new(outcome.Headline, ["Solver", "Check", "Verdict", "Change"], [.. rows], notes) { TextColumns = 4 }]) + string.Concat(replays);
    }

    private static string Word(Check check) => check switch
    {
        { Verdict: Verdict.Fail, FailsGate: true } => "FAIL",
        { Verdict: Verdict.Fail } => "slower",
        { Verdict: Verdict.Inconclusive } => check.FailsGate ? "INCONCLUSIVE" : "inconclusive",
        { Verdict: Verdict.Skipped } => "skipped",
        _ => check.Improved ? "better" : "pass",
    };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
