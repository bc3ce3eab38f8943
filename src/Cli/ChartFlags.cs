using SlamBench.Cli.Commands;
using SlamBench.Results;

namespace SlamBench.Cli;

/// <summary>The options of the commands that write a report.</summary>
internal sealed class ChartFlags(SlamCommand command)
{
    private readonly Option<bool> noCharts =
        command.Flag("--no-charts", "Write the tables and the report without charts");

    private readonly Option<bool> pdf = command.Flag("--pdf", "Save the charts as PDF too");

    public int Publish(ParseResult parsed, ResultSet results) =>
        ResultsDisplay.Publish(results, withCharts: !parsed.GetValue(noCharts), withPdf: parsed.GetValue(pdf));
}
