using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Reports.Charts;
using SlamBench.Results;
using SlamBench.Statistics;
using static SlamBench.Reports.Html;
using static SlamBench.Reports.Words;

namespace SlamBench.Reports;

/// <summary><c>report.html</c>: one file with no scripts and nothing to fetch.</summary>
/// <param name="analysis">The results.</param>
/// <param name="figures">Null if there are no charts.</param>
/// <param name="withoutCharts">Then, the reason.</param>
internal sealed class HtmlReport(Analysis analysis, ResultFigures? figures, string? withoutCharts)
{
    private const int UnsolvedShown = 3;

    private Manifest Manifest => analysis.Manifest;

    public override string ToString() => Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <title>SlamBench report</title>
        <style>{StyleSheet()}</style>
        </head>
        <body>
        <h1>SlamBench report</h1>
        <p class="lead">{Scope()}</p>
        {Each(new[] { Findings.Caveat(analysis), withoutCharts }.OfType<string>(), warning => $"""<p class="warning">{warning}</p>""")}
        <div class="answers">{Each(Findings.Of(analysis), Answer)}</div>
        {Each([.. OptimumTables.All(analysis), .. ResultTables.Overview(analysis)], Of)}
        {Section("Speed and reliability together", figures?.Profile)}
        {Section("The estimates", Each(figures?.Estimates ?? [], Raster))}
        {Section("The paper's table beside ours", ResultTables.Paper(analysis))}
        {Section(ErrorHeading(), Of($"{Each(figures?.ErrorAgainstNoise ?? [], Picture)}{Tables(ResultTables.Errors(analysis))}"))}
        {Section("Telling false from true", ResultTables.Rejections(analysis))}
        {Section("Where each solver fails", analysis.Axes.Count == 0 || !analysis.HasFailures ? Empty : FailureMaps())}
        {Section("Distribution over the runs", Each(figures?.Distributions ?? [], Picture))}
        {Section("Time against accuracy", figures?.TimeAgainstAccuracy)}
        {Section("Claimed confidence", ResultTables.Consistency(analysis))}
        {Section("The worst runs", Gallery([.. WorstRuns()]))}
        {Section("Maps", figures?.Maps)}
        <footer>SlamBench {Manifest.ToolVersion}, seed {Manifest.Seed}, {Count(Manifest.Jobs, "job")} on {Manifest.Machine}.
        {(analysis.PaperSolvers is [] ? "" : "The paper is Agarwal, Shree and Chakravorty, “RFM-SLAM”, ICRA 2017.")}
        {(analysis.Maps.Any(map => map.Kind == MapKind.LookAlike) ? "A look-alike map imitates one of RFM-SLAM's authors' and is not the same." : "")}</footer>
        </body>
        </html>

        """).ToString();

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        var css = Empty;
        css.AppendLiteral(reader.ReadToEnd());
        return css;
    }

    private string Scope()
    {
        var runs = Count(analysis.Results.Records.DistinctBy(record => record.Key).Count(), "run");
        var levels = analysis.Axes.Select(axis => $"{axis.Meaning} = {string.Join(", ", axis.Levels.Select(Level))}").ToList();
        var maps = List([.. Manifest.Grid.Maps.Select(map => map.Title)]);
        return $"{runs} of {List(analysis.Solvers)} on {maps}{(levels.Count == 0 ? "" : $", with {List(levels)}")}{(Manifest.Grid.Align ? ", aligned" : "")}.";
    }

    private string ErrorHeading() => analysis.Maps.Count(map => map.IsAgainstOptimum) switch
    {
        0 => "Error against the truth",
        var count when count == analysis.Maps.Count => "Distance from the clean optimum",
        _ => "Error against the truth, or distance from the clean optimum",
    };

    private static Html Answer(Finding finding) => $"""
        <section class="{(finding.IsLong ? "long" : "short")}"><h2>{finding.Question}</h2><p class="answer">{finding.Answer}</p>
        <ul>{Each(finding.Evidence, line => $"<li>{line}</li>")}</ul></section>
        """;

    private static Html Section(string heading, Html body) => body.IsEmpty ? Empty : Of($"<h2>{heading}</h2>{body}");

    private static Html Section(string heading, List<Table> tables) => Section(heading, Tables(tables));

    private static Html Section(string heading, Figure? figure) => Section(heading, figure is null ? Empty : Picture(figure));

    private static Html Tables(List<Table> tables) =>
        tables.Count == 0 ? Empty : Of($"""<div class="tables">{Each(tables, table => $"<div>{Of(table)}</div>")}</div>""");

    /// <summary>Thousands of loop closures are far smaller as pixels.</summary>
    private static Html Raster(Figure figure) =>
        $"""<figure><img src="data:image/png;base64,{Convert.ToBase64String(figure.ToPng(scale: 1))}" alt="{figure.Caption}"></figure>""";

    /// <summary>A phone gets the panels stacked, so that their text stays readable.</summary>
    private static Html Picture(Figure figure)
    {
        var narrow = figure.Columns > 1 ? Of($"""<source media="(max-width: 640px)" srcset="{DataUri(figure with { Columns = 1 })}">""") : Empty;
        return $"""<figure><picture>{narrow}<img src="{DataUri(figure)}" alt="{figure.Caption}"></picture><figcaption>{figure.Caption}</figcaption></figure>""";
    }

    private static string DataUri(Figure figure) => "data:image/svg+xml;base64," + Convert.ToBase64String(figure.ToSvg());

    private Html FailureMaps() => $"""
        <p class="note">Runs that were catastrophic or unsolved. Columns are {analysis.Axes[^1].Meaning}; darker is a larger share.</p>
        {Each(analysis.Maps, map => $"""<h3>{map.Title}</h3><div class="heatmaps">{Each(analysis.SolversOn(map), solver => HeatMap(map, solver))}</div>""")}
        """;

    private Html HeatMap(MapEntry map, SolverSummary solver) => $"""
        <div class="scroll"><h4>{solver.Solver}: {solver.Tally.Failures} of {solver.Tally.Runs}</h4><table class="heat">
        <tr><th>{analysis.Axes[^1].Symbol}</th>{Each(analysis.Axes[^1].Levels, level => $"""<th scope="col">{level}</th>""")}</tr>
        {Each(analysis.LinesAlong(analysis.Axes[^1], map), line => $"""
            <tr><th scope="row">{line.Key}</th>{Each(line, cell => HeatCell(analysis.At(cell, solver.Solver)?.Tally))}</tr>
            """)}
        </table></div>
        """;

    private static Html HeatCell(Tally? tally) => tally is null
        ? Of($"<td>{Absent}</td>")
        : Of($"""<td style="background:rgba(213,94,0,{Math.Round(0.85 * Math.Sqrt((double)tally.Failures / tally.Runs), 2)})" title="{tally.Failures} of {tally.Runs}">{tally.Failures}</td>""");

    private Html Gallery(RunRecord[] runs) => runs is [] ? Empty : Of($"""
        <p class="note">For each problem and solver, the worst runs and the first unsolved ones, with the commands that replay them.</p>
        <div class="gallery">{Each(runs, WorstRun)}</div>
        """);

    /// <summary>Where there is an optimum to reach, a run that reached it needs no second look.</summary>
    private IEnumerable<RunRecord> WorstRuns()
    {
        var unsolved = analysis.Results.Records.Where(record => !record.IsSolved).GroupBy(record => (record.Map, record.Solver));
        var worst = Trajectories.WorstOf(analysis.Results.Records).Where(record => record.Catastrophic || !record.ReachesOptimum);
        return unsolved.SelectMany(runs => runs.Take(UnsolvedShown)).Concat(worst.OrderByDescending(record => (record.RmsePosition, record.Chi2Gap)));
    }

    private Html WorstRun(RunRecord record)
    {
        string?[] facts =
        [
            record.RmsePosition is null ? null : $"{ErrorName(Manifest.MapOf(record.Map))} {Number(record.RmsePosition)} m",
            record.Chi2Gap is null ? null : $"gap {Gap(record.GapBeforeRounding)}",
            record.Catastrophic ? "catastrophic" : null,
        ];
        var outcome = record.IsSolved ? $"{string.Join(", ", facts.OfType<string>())} ({record.Status})" : record.Status;
        var place = analysis.Axes.Count == 0 ? "" : Axis.Describe(analysis.Axes, record.Key.Cell) + ", ";
        var figure = record.IsSolved && analysis.Axes.Count > 0 ? figures?.Run(record.Key, [record.Solver]) : null;
        var picture = figure is null ? Empty : analysis.HasGaps ? Raster(figure) : Of($"""<img src="{DataUri(figure)}" alt="{figure.Caption}">""");
        return $"""
            <section><h3>{record.Solver} on {Manifest.MapOf(record.Map).Title}</h3>
            <p>{place}run {record.Run}: {outcome}{(record.Message is null ? "" : ". " + record.Message)}</p>
            {picture}<pre>{Each(Replay.Commands(Manifest, record), command => $"<code>{command}</code>\n")}</pre></section>
            """;
    }
}
