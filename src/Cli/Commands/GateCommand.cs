using SlamBench.Gates;
using SlamBench.Results;

namespace SlamBench.Cli.Commands;

internal sealed class GateCommand : SlamCommand
{
    private readonly Argument<string> baseline, candidate;
    private readonly Option<string> pair, solvers, config, junit, markdown;
    private readonly Option<bool> json;

    public GateCommand()
        : base(
            "gate",
            "Compare two results folders, or two solvers in one, run by run; or hold one folder to limits. "
            + "Exit 1 if a solver got worse in accuracy, work or time, or breaks a limit.",
            "gate baseline candidate --junit gate.xml --markdown gate.md",
            "gate results --pair old,new",
            "gate results --config limits.json")
    {
        baseline = Operand<string>("BASELINE_DIR", "The results to hold to; or the only folder");
        candidate = Operand<string>("CANDIDATE_DIR", "The results of the same grid after a change");
        candidate.Arity = ArgumentArity.ZeroOrOne;
        pair = Text(
            "--pair",
            "OLD,NEW",
            "Hold one solver to another that took turns with it, which cancels the machine's noise");
        solvers = Text("--solvers", "NAME,...", "Check only these [default: all of the baseline's]");
        config = Text("--config", "FILE", "Tolerances and limits, as JSON");
        junit = Text("--junit", "FILE", "Also write JUnit XML");
        markdown = Text("--markdown", "FILE", "Also write Markdown for a pull request");
        json = Flag("--json", "Print JSON");
    }

    protected override FileUses FilesOf(ParseResult parsed)
    {
        string?[] roots = [parsed.GetValue(baseline), parsed.GetValue(candidate)];
        var folders = roots.OfType<string>().Select(root => new ResultsFolder(root));
        return new(
            [parsed.GetValue(config), .. folders.SelectMany(folder => folder.Records.Concat(folder.Files.Paths))],
            [parsed.GetValue(junit), parsed.GetValue(markdown)]);
    }

    protected override int Run(ParseResult parsed)
    {
        var tolerances = parsed.GetValue(config) is { } path ? GateConfig.Read(path) : new();
        var outcome = Compare(parsed, tolerances);
        using var files = new OutputFiles();
        if (parsed.GetValue(junit) is { } junitPath)
        {
            files.AddText(junitPath, text => text.Write(GateFormats.JUnit(outcome)));
        }

        if (parsed.GetValue(markdown) is { } markdownPath)
        {
            files.AddText(markdownPath, text => text.Write(GateFormats.PullRequest(outcome)));
        }

        files.Commit();
        Console.Write(parsed.GetValue(json) ? GateFormats.Json(outcome) : GateFormats.Text(outcome));
        foreach (var warning in outcome.Warnings)
        {
            Terminal.Warn(warning);
        }

        return outcome.Passed ? ExitCode.Done : ExitCode.Failed;
    }

    private GateOutcome Compare(ParseResult parsed, GateConfig tolerances)
    {
        var first = parsed.GetRequiredValue(baseline);
        return (parsed.GetValue(candidate), parsed.GetValue(pair), parsed.List(solvers)) switch
        {
            ({ } second, null, var only) =>
                Gate.Compare(ResultSet.Load(first), ResultSet.Load(second), tolerances, only),
            (null, { } names, null) => ComparePair(ResultSet.Load(first), names, tolerances),
            (null, null, var only) => Gate.Limit(ResultSet.Load(first), tolerances, only),
            _ => throw new InputException("--pair OLD,NEW takes one folder, and no --solvers"),
        };
    }

    private static GateOutcome ComparePair(ResultSet results, string names, GateConfig tolerances)
    {
        var commas = Enumerable.Range(0, names.Length).Where(at => names[at] == ',');
        var splits = commas.Select(at => (Old: names[..at].Trim(), New: names[(at + 1)..].Trim())).ToList();
        if (splits.Count == 0)
        {
            throw new InputException($"--pair: {InputException.Quote(names)} is not OLD,NEW");
        }

        // A name may hold a comma, so the one between the two is the first that follows a known name.
        var pair = splits.FirstOrDefault(split => results.SolverNames.Contains(split.Old), splits[0]);
        return Gate.Pair(results, pair.Old, pair.New, tolerances);
    }
}
