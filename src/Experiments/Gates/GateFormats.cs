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
            WorstRun = check.WorstRun is var (cell, run)
                ? new { cell.Map, cell.Levels.Sensor, cell.Levels.Odometry, cell.Outliers, Run = run }
                : null,
            check.Replay,
        }),
        outcome.Notes,
        outcome.Warnings,
    });

    public static string JUnit(GateOutcome outcome) => JUnitReport.Of(outcome);

    public static string PullRequest(GateOutcome outcome)
    {
        var rows = outcome.Checks
            .Where(check => check.Verdict != Verdict.Skipped)
            .OrderByDescending(check => check.FailsGate)
            .Select(check => new[] { check.Solver, check.Name, Word(check), check.Summary });
        string[] notes = [.. outcome.Warnings.Select(warning => $"Warning: {warning}."), .. outcome.Notes];
        var table = Markdown.Of(
            [new(outcome.Headline, ["Solver", "Check", "Verdict", "Change"], [.. rows], notes) { TextColumns = 4 }]);
        var replays = outcome.Checks.Where(check => check.Replay.Count > 0).Select(HowToReplay);
        return table + string.Concat(replays);

        static string HowToReplay(Check check)
        {
            var subject = Markdown.Escape($"{check.Solver} ({check.Name})");
            var commands = string.Concat(check.Replay.Select(command => $"    {command}\n"));
            return $"\nTo replay the worst run of {subject}:\n\n{commands}";
        }
    }

    /// <summary>The verdict as every format prints it, in capitals if it fails the gate.</summary>
    public static string Word(Check check) => check switch
    {
        { Verdict: Verdict.Fail, FailsGate: true } => "FAIL",
        { Verdict: Verdict.Fail } => "slower",
        { Verdict: Verdict.Inconclusive } => check.FailsGate ? "INCONCLUSIVE" : "inconclusive",
        { Verdict: Verdict.Skipped } => "skipped",
        _ => check.Improved ? "better" : "pass",
    };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
