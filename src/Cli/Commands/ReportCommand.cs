using SlamBench.Grid;

namespace SlamBench.Cli.Commands;

internal sealed class ReportCommand : SlamCommand
{
    private readonly Argument<string> folder;
    private readonly Option<bool> noCharts;

    public ReportCommand()
        : base("report", "Rebuild a folder's summary, tables, charts and report.html from its runs.csv, without solving.", "report slambench-results")
    {
        folder = Operand<string>("DIR", "A results folder");
        noCharts = NoCharts();
    }

    protected override int Run(ParseResult parsed)
    {
        var results = Results.Load(parsed.GetRequiredValue(folder));
        using var held = results.Folder.Lock();
        return ResultsDisplay.Publish(results, withCharts: !parsed.GetValue(noCharts));
    }
}
