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

    /// <summary>Of a heat map's cell in which every run failed.</summary>
    private const double MaxOpacity = 0.85;

    private const string SecurityPolicy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    private Manifest Manifest => analysis.Manifest;

    public override string ToString() => Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{Unescaped(SecurityPolicy)}">
        <title>SlamBench report</title>
        <style>{StyleSheet()}</style>
        </head>
        <body>
        <h1>SlamBench report</h1>
        <p class="lead">{Scope()}</p>
        {Warnings()}
        <div class="answers">{Each(Findings.Of(analysis), Answer)}</div>
        {Each([.. OptimumTables.All(analysis), .. ResultTables.Overview(analysis)], Of)}
        {Section("Speed and reliability together", figures?.Profile)}
        {Section("The estimates", Each(figures?.Estimates ?? [], Raster))}
        {Section("The paper's table beside ours", ResultTables.Paper(analysis))}
        {Section(ErrorHeading(), Errors())}
        {Section("Telling false from true", ResultTables.Rejections(analysis))}
        {Section("Where each solver fails", analysis.Axes.Count == 0 || !analysis.HasFailures ? Empty : FailureMaps())}
        {Section("The solver's fault, or the data's", ProofTables.All(analysis))}
        {Section("Distribution over the runs", Each(figures?.Distributions ?? [], Picture))}
        {Section("Time against accuracy", figures?.TimeAgainstAccuracy)}
        {Section("Claimed confidence", ResultTables.Consistency(analysis))}
        {Section("The worst runs", Gallery([.. WorstRuns()]))}
        {Section("Maps", figures?.Maps)}
        <footer>{Footer()}</footer>
        </body>
        </html>

        """).ToString();

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return Unescaped(reader.ReadToEnd());
    }

    /// <summary>Only for the report's own text, never for data.</summary>
    private static Html Unescaped(string text)
    {
        var markup = Empty;
        markup.AppendLiteral(text);
        return markup;
    }

    private string Scope()
    {
        var runs = Count(analysis.Results.Records.DistinctBy(record => record.Key).Count(), "run");
        var maps = List([.. Manifest.Grid.Maps.Select(map => map.Title)]);
        var levels = analysis.Axes
            .Select(axis => $"{axis.Meaning} = {string.Join(", ", axis.Levels.Select(Level))}")
            .ToList();
        var withLevels = levels.Count == 0 ? "" : $", with {List(levels)}";
        var aligned = Manifest.Grid.Align ? ", aligned" : "";
        return $"{runs} of {List(analysis.Solvers)} on {maps}{withLevels}{aligned}.";
    }

    private Html Warnings()
    {
        string?[] warnings = [Findings.Caveat(analysis), withoutCharts];
        return Each(warnings.OfType<string>(), warning => $"""<p class="warning">{warning}</p>""");
    }

    private Html Footer()
    {
        var citation = analysis.PaperSolvers is []
            ? ""
            : "The paper is Agarwal, Shree and Chakravorty, “RFM-SLAM”, ICRA 2017.";
        var lookAlike = analysis.Maps.Any(map => map.Kind == MapKind.LookAlike)
            ? "A look-alike map imitates one of RFM-SLAM's authors' and is not the same."
            : "";
        return $"""
            SlamBench {Manifest.ToolVersion}, seed {Manifest.Seed}, {Count(Manifest.Jobs, "job")} on {Manifest.Machine}.
            {citation}
            {lookAlike}
            """;
    }

    private Html Errors() =>
        $"{Each(figures?.ErrorAgainstNoise ?? [], Picture)}{Tables(ResultTables.Errors(analysis))}";

    private string ErrorHeading() => analysis.Maps.Count(map => map.IsAgainstOptimum) switch
    {
        0 => "Error against the truth",
        var count when count == analysis.Maps.Count => "Distance from the clean optimum",
        _ => "Error against the truth, or distance from the clean optimum",
    };

    private static Html Answer(Finding finding)
    {
        var length = finding.IsLong ? "long" : "short";
        return $"""
            <section class="{length}"><h2>{finding.Question}</h2><p class="answer">{finding.Answer}</p>
            <ul>{Each(finding.Evidence, line => $"<li>{line}</li>")}</ul></section>
            """;
    }

    private static Html Section(string heading, Html body) => body.IsEmpty ? Empty : Of($"<h2>{heading}</h2>{body}");

    private static Html Section(string heading, List<Table> tables) => Section(heading, Tables(tables));

    private static Html Section(string heading, Figure? figure) =>
        Section(heading, figure is null ? Empty : Picture(figure));

    private static Html Tables(List<Table> tables) => tables.Count == 0
        ? Empty
        : Of($"""<div class="tables">{Each(tables, table => $"<div>{Of(table)}</div>")}</div>""");

    /// <summary>Thousands of loop closures are far smaller as pixels.</summary>
    private static Html Raster(Figure figure)
    {
        var png = Convert.ToBase64String(figure.ToPng(scale: 1));
        return $"""<figure><img src="data:image/png;base64,{png}" alt="{figure.Caption}"></figure>""";
    }

    /// <summary>A phone gets the panels stacked, so that their text stays readable.</summary>
    private static Html Picture(Figure figure)
    {
        var narrow = figure.Columns > 1
            ? Of($"""<source media="(max-width: 640px)" srcset="{DataUri(figure with { Columns = 1 })}">""")
            : Empty;
        Html picture = $"<picture>{narrow}{SvgImage(figure)}</picture>";
        return $"<figure>{picture}<figcaption>{figure.Caption}</figcaption></figure>";
    }

    private static Html SvgImage(Figure figure) => $"""<img src="{DataUri(figure)}" alt="{figure.Caption}">""";

    private static string DataUri(Figure figure) =>
        "data:image/svg+xml;base64," + Convert.ToBase64String(figure.ToSvg());

    private Html FailureMaps()
    {
        var note = "Runs that were catastrophic or unsolved. "
            + $"Columns are {analysis.Axes[^1].Meaning}; darker is a larger share.";
        return $"""
            <p class="note">{note}</p>
            {Each(analysis.Maps, HeatMaps)}
            """;
    }

    private Html HeatMaps(MapEntry map)
    {
        var heatMaps = Each(analysis.SolversOn(map), solver => HeatMap(map, solver));
        return $"""<h3>{map.Title}</h3><div class="heatmaps">{heatMaps}</div>""";
    }

    private Html HeatMap(MapEntry map, SolverSummary solver)
    {
        var axis = analysis.Axes[^1];
        Html title = $"{solver.Solver}: {solver.Tally.Failures} of {solver.Tally.Runs}";
        return $"""
            <div class="scroll"><h4>{title}</h4><table class="heat">
            <tr><th>{axis.Symbol}</th>{Each(axis.Levels, level => $"""<th scope="col">{level}</th>""")}</tr>
            {Each(analysis.LinesAlong(axis, map), line => HeatRow(line, solver.Solver))}
            </table></div>
            """;
    }

    private Html HeatRow(IGrouping<string, Cell> line, string solver)
    {
        var cells = Each(line, cell => HeatCell(analysis.At(cell, solver)?.Tally));
        return $"""<tr><th scope="row">{line.Key}</th>{cells}</tr>""";
    }

    private static Html HeatCell(Tally? tally)
    {
        if (tally is null)
        {
            return $"<td>{Absent}</td>";
        }

        var opacity = Math.Round(MaxOpacity * Math.Sqrt((double)tally.Failures / tally.Runs), 2);
        Html style = $"background:rgba(213,94,0,{opacity})";
        return $"""<td style="{style}" title="{tally.Failures} of {tally.Runs}">{tally.Failures}</td>""";
    }

    private Html Gallery(RunRecord[] runs)
    {
        const string Note = "For each problem and solver, the worst runs and the first unsolved ones, "
            + "with the commands that replay them.";
        return runs is [] ? Empty : Of($"""
            <p class="note">{Note}</p>
            <div class="gallery">{Each(runs, WorstRun)}</div>
            """);
    }

    /// <summary>Where there is an optimum to reach, a run that reached it needs no second look.</summary>
    private IEnumerable<RunRecord> WorstRuns()
    {
        var unsolved = analysis.Results.Records
            .Where(record => !record.IsSolved)
            .GroupBy(record => (record.Map, record.Solver))
            .SelectMany(runs => runs.Take(UnsolvedShown));
        var worst = Trajectories.WorstOf(analysis.Results.Records)
            .Where(record => record.Catastrophic || !record.ReachesOptimum)
            .OrderByDescending(record => (record.RmsePosition, record.Chi2Gap));
        return unsolved.Concat(worst);
    }

    private string Outcome(RunRecord record)
    {
        var errorName = ErrorName(Manifest.MapOf(record.Map));
        string?[] facts =
        [
            record.RmsePosition is null ? null : $"{errorName} {Number(record.RmsePosition)} m",
            record.Chi2Gap is null ? null : $"gap {Gap(record.GapBeforeRounding)}",
            record.Catastrophic ? "catastrophic" : null,
        ];
        return record.IsSolved ? $"{string.Join(", ", facts.OfType<string>())} ({record.Status})" : record.Status;
    }

    private Html RunPicture(RunRecord record)
    {
        var figure = record.IsSolved && analysis.Axes.Count > 0 ? figures?.Run(record.Key, [record.Solver]) : null;
        if (figure is null)
        {
            return Empty;
        }

        return analysis.HasGaps ? Raster(figure) : SvgImage(figure);
    }

    private Html WorstRun(RunRecord record)
    {
        var place = analysis.Axes.Count == 0 ? "" : Axis.Describe(analysis.Axes, record.Key.Cell) + ", ";
        var message = record.Message is null ? "" : ". " + record.Message;
        var commands = Each(Replay.Commands(Manifest, record), command => $"<code>{command}</code>\n");
        return $"""
            <section><h3>{record.Solver} on {Manifest.MapOf(record.Map).Title}</h3>
            <p>{place}run {record.Run}: {Outcome(record)}{message}</p>
            {RunPicture(record)}<pre>{commands}</pre></section>
            """;
    }
}
