using SlamBench.Results;

namespace SlamBench.Cli.Commands;

internal sealed class ReportCommand : SlamCommand
{
    private readonly Argument<string> folder;
    private readonly ChartFlags charts;

    public ReportCommand()
        : base(
            "report",
            "Rebuild a folder's summary, tables, charts and report.html from its runs.csv, without solving.",
            "report slambench-results")
    {
        folder = Operand<string>("DIR", "A results folder");
        charts = new(this);
    }

    /// <summary>Inside the folder, <see cref="OwnFiles"/> decides what may be replaced.</summary>
    protected override FileUses FilesOf(ParseResult parsed) =>
        new(new ResultsFolder(parsed.GetRequiredValue(folder)).Records, []);

    protected override int Run(ParseResult parsed)
    {
        // Read before locking, so that a folder which is not ours gets no lock, and again after, in case it has grown.
        var stored = new ResultsFolder(parsed.GetRequiredValue(folder));
        stored.ReadManifest();
        using var held = stored.Lock();
        var results = ResultSet.Load(stored.Root);
        return charts.Publish(parsed, results);
    }
}
