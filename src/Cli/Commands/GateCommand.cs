using SlamBench.Gates;
using SlamBench.Grid;

namespace SlamBench.Cli.Commands;

internal sealed class GateCommand : SlamCommand
{
    private readonly Argument<string> baseline, candidate;
    private readonly Option<string> config, junit, markdown;
    private readonly Option<bool> json;

    public GateCommand()
        : base("gate", "Compare two results folders run by run. Exit 1 if a solver got worse in accuracy, work or time.", "gate baseline candidate --junit gate.xml --markdown gate.md")
    {
        baseline = Operand<string>("BASELINE_DIR", "The results to hold to");
        candidate = Operand<string>("CANDIDATE_DIR", "The results of the same grid after a change");
        config = Text("--config", "FILE", "Tolerances, as JSON");
        junit = Text("--junit", "FILE", "Also write JUnit XML");
        markdown = Text("--markdown", "FILE", "Also write Markdown for a pull request");
        json = Flag("--json", "Print JSON");
    }

    protected override int Run(ParseResult parsed)
    {
        var tolerances = parsed.GetValue(config) is { } path ? GateConfig.Read(path) : new();
        GraphOutput.RequireDistinct(parsed.GetValue(config), parsed.GetValue(junit), parsed.GetValue(markdown));
        var outcome = Gate.Compare(Results.Load(parsed.GetRequiredValue(baseline)), Results.Load(parsed.GetRequiredValue(candidate)), tolerances);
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
        return outcome.Passed ? ExitCode.Done : ExitCode.Failed;
    }
}
