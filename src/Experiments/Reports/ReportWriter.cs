using SlamBench.Reports.Charts;
using SlamBench.Scoring;

namespace SlamBench.Reports;

/// <summary>Writes everything in a results folder that follows from its rows.</summary>
internal static class ReportWriter
{
    /// <summary>Returns warnings. Tables come first, so they are there even if charts cannot be drawn.</summary>
    public static List<string> Write(Analysis analysis, bool withCharts)
    {
        var folder = analysis.Results.Folder;
        OutputFiles.WriteText(folder.Summary, SummaryCsv.Of(analysis));
        WriteTables("table1", ResultTables.Paper(analysis));
        WriteTables("table2", [ResultTables.Overview(analysis), .. ResultTables.AgainstFloor(analysis), .. ResultTables.Consistency(analysis)]);

        var obstacle = withCharts ? Figure.Obstacle() : null;
        var figures = withCharts && obstacle is null ? new ResultFigures(analysis) : null;
        foreach (var figure in figures?.Files ?? [])
        {
            OutputFiles.WriteBytes(Path.Combine(folder.Charts, figure.Name + ".png"), figure.ToPng());
            OutputFiles.WriteBytes(Path.Combine(folder.Charts, figure.Name + ".svg"), figure.ToSvg());
        }

        var withoutCharts = obstacle is not null ? $"Charts were not drawn: {obstacle}." : withCharts ? null : "Charts were turned off.";
        OutputFiles.WriteText(folder.Report, new HtmlReport(analysis, figures, withoutCharts).ToString());
        return obstacle is null ? [] : [$"charts were not drawn: {obstacle}. The tables are written; 'slambench report' adds the charts later"];

        void WriteTables(string name, List<Table> tables)
        {
            if (Findings.Caveat(analysis) is { } caveat)
            {
                tables = [.. tables.Select(table => table with { Notes = [caveat, .. table.Notes] })];
            }

            if (tables.Count > 0)
            {
                OutputFiles.WriteText(folder.PathOf(name + ".md"), Markdown.Of(tables));
                OutputFiles.WriteText(folder.PathOf(name + ".tex"), Latex.Of(tables));
            }
        }
    }
}
