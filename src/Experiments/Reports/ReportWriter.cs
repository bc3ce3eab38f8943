using SlamBench.Files;
using SlamBench.Reports.Charts;
using SlamBench.Results;
using SlamBench.Statistics;

namespace SlamBench.Reports;

/// <summary>Writes everything in a results folder that follows from its rows.</summary>
internal static class ReportWriter
{
    /// <summary>Returns warnings. Tables come first, so they are there even if charts cannot be drawn.</summary>
    public static List<string> Write(Analysis analysis, bool withCharts, bool withPdf = false)
    {
        var files = analysis.Results.Folder.Files;
        files.Write(FileNames.Summary, SummaryCsv.Of(analysis));
        files.Write(FileNames.History, HistoryJson.Of(analysis));
        WriteTables("table1", ResultTables.Paper(analysis));
        WriteTables("datasets", OptimumTables.All(analysis));
        WriteTables("proofs", ProofTables.All(analysis));
        WriteTables("outliers", ResultTables.Rejections(analysis));
        WriteTables("table2",
        [
            .. ResultTables.Overview(analysis),
            .. ResultTables.Errors(analysis),
            .. ResultTables.Consistency(analysis),
        ]);

        var obstacle = withCharts ? Figure.Obstacle() : null;
        var figures = withCharts && obstacle is null ? new ResultFigures(analysis) : null;
        foreach (var figure in figures?.Files ?? [])
        {
            files.Write($"{FileNames.Charts}/{figure.Name}.png", figure.ToPng());
            files.Write($"{FileNames.Charts}/{figure.Name}.svg", figure.ToSvg());

            // One that was asked for earlier must not go stale.
            var pdf = $"{FileNames.Charts}/{figure.Name}.pdf";
            if (withPdf || files.Has(pdf))
            {
                files.Write(pdf, figure.ToPdf());
            }
        }

        var withoutCharts = withCharts ? null : "Charts were turned off.";
        if (obstacle is not null)
        {
            withoutCharts = $"Charts were not drawn: {obstacle}.";
        }

        files.Write(FileNames.Report, new HtmlReport(analysis, figures, withoutCharts).ToString());

        List<string> warnings = [.. files.Warnings];
        if (obstacle is not null)
        {
            warnings.Add(
                $"charts were not drawn: {obstacle}. The tables are written; 'slambench report' adds the charts later");
        }

        return warnings;

        void WriteTables(string name, List<Table> tables)
        {
            if (Findings.Caveat(analysis) is { } caveat)
            {
                tables = [.. tables.Select(table => table with { Notes = [caveat, .. table.Notes] })];
            }

            if (tables.Count > 0)
            {
                files.Write(name + ".md", Markdown.Of(tables));
                files.Write(name + ".tex", Latex.Of(tables));
            }
        }
    }
}
