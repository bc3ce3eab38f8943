using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Solvers;
using SlamBench.Statistics;

namespace SlamBench.Reports.Charts;

/// <summary>Chooses the figures of a results folder by what its records hold. One whose map or track files are not there is left out.</summary>
internal sealed class ResultFigures
{
    private readonly Analysis analysis;
    private readonly Trajectories trajectories;
    private readonly List<RunRecord> worst;

    public ResultFigures(Analysis analysis)
    {
        (this.analysis, trajectories, worst) = (analysis, new(analysis.Results.Folder, analysis.Manifest), Trajectories.WorstOf(analysis.Results.Records));
        if (analysis.Maps.Count == 0)
        {
            return;
        }

        var charts = new StatisticCharts(analysis);
        List<Figure?> others = [];
        if (analysis.Results.Records.Any(record => record.ReachesOptimum) && analysis.HasGaps)
        {
            Profile = charts.Profile();
        }

        if (analysis.Axes.Count == 0)
        {
            Estimates = [.. analysis.Maps.Select(EstimatesOf).OfType<Figure>()];
        }
        else
        {
            var withErrors = analysis.Maps.Where(map => analysis.SolversOn(map).Any(solver => solver.Tally.Rmse is not null)).ToList();
            ErrorAgainstNoise = [.. withErrors.SelectMany(map => analysis.Axes.Select(axis => charts.ErrorAlong(axis, map, FileStem(map))))];
            Distributions = [.. charts.Distributions()];
            TimeAgainstAccuracy = withErrors.Any(analysis.HasFloor) ? charts.TimeAgainstAccuracy() : null;
            Maps = StoredMaps();
            others = [charts.Failures(), .. analysis.Maps.Select(WorstOfBaseline)];
        }

        Files = [.. others.Concat([Profile, .. Distributions, TimeAgainstAccuracy, Maps, .. ErrorAgainstNoise, .. Estimates]).OfType<Figure>()];
    }

    public IReadOnlyList<Figure> ErrorAgainstNoise { get; } = [];

    /// <summary>Of data that is run as it is, so that each solver has one estimate of it.</summary>
    public IReadOnlyList<Figure> Estimates { get; } = [];

    public Figure? Profile { get; }

    public IReadOnlyList<Figure> Distributions { get; } = [];

    public Figure? TimeAgainstAccuracy { get; }

    public Figure? Maps { get; }

    /// <summary>The figures that are saved as files.</summary>
    public IReadOnlyList<Figure> Files { get; } = [];

    public Figure? Run(RunKey key, IEnumerable<string> solvers)
    {
        if (trajectories.Read(key) is not { } tracks)
        {
            return null;
        }

        var map = analysis.Manifest.MapOf(key.Cell.Map);
        var panels = solvers.Where(tracks.Solvers.ContainsKey).Select(solver =>
        {
            var record = analysis.At(key.Cell, solver)?.Tally.Records.FirstOrDefault(record => record.Key == key);
            return (Series.OfSolver(solver, analysis.Solvers), $"{Figure.Shorten($"{solver} on {map.Title}", 32)}: {Measure(record)}");
        }).ToList();
        var (name, heading) = ($"worst-run-{FileStem(map)}", Invariant($"{Axis.Describe(analysis.Axes, key.Cell)}, run {key.Run}"));
        if (panels.Count == 0)
        {
            return null;
        }

        var truth = map.IsAgainstOptimum ? Series.Truth with { Label = "clean optimum" } : Series.Truth;
        var figure = tracks.Closures is []
            ? TrackCharts.Run(name, $"{Words.Capitalised(truth.Label)}, odometry and estimate for {key}.", tracks, truth, panels)
            : TrackCharts.Estimates(name, $"The estimate for {key}, with its loop closures.", tracks, truth, panels);
        return figure with { Heading = heading };

        static string Measure(RunRecord? record) => record?.RmsePosition is { } rmse ? $"{Words.Number(rmse)} m" : $"gap {Words.Gap(record?.GapBeforeRounding)}";
    }

    private Figure? EstimatesOf(MapEntry map)
    {
        var drawn = (from record in worst.Where(record => record.Map == map.Label).DistinctBy(record => record.Solver)
                     let tracks = trajectories.Read(record.Key)
                     where tracks?.Solvers.ContainsKey(record.Solver) == true
                     orderby analysis.Solvers.IndexOf(record.Solver)
                     select (Record: record, Tracks: tracks)).ToList();
        if (drawn.Count == 0)
        {
            return null;
        }

        var all = drawn.Select(one => one.Tracks.Only(one.Record.Solver)).Aggregate((merged, next) => merged.With(next));
        var panels = drawn.ConvertAll(one =>
            (Series.OfSolver(one.Record.Solver, analysis.Solvers), $"{Figure.Shorten(one.Record.Solver, 28)}: gap {Words.Gap(one.Record.GapBeforeRounding)}"));
        return TrackCharts.Estimates($"estimates-{FileStem(map)}", $"{map.Title}: each solver's estimate, with the loop closures.", all, Series.Truth, panels) with
        {
            Heading = Figure.Shorten(map.Title, 50),
        };
    }

    private Figure? StoredMaps()
    {
        var folder = analysis.Results.Folder;
        var maps = analysis.Manifest.Grid.Maps.Index().Where(map => folder.Files.Has(FileNames.Map(map.Index))).ToList();
        return maps.Count == 0 ? null : TrackCharts.Maps(maps.Select(map => (map.Item, MapJson.Read(folder.PathOf(FileNames.Map(map.Index))))));
    }

    /// <summary>The baseline's worst run beside RFM-SLAM's estimate of it. A grid without the baseline shows its worst run of any solver.</summary>
    private Figure? WorstOfBaseline(MapEntry map) =>
        worst.Where(record => record.Map == map.Label).MaxBy(record => (record.Solver == SolverCatalog.Baseline, record.RmsePosition ?? record.Chi2)) is { } run
            ? Run(run.Key, new[] { SolverCatalog.Rfm, run.Solver }.Distinct())
            : null;

    private string FileStem(MapEntry map) => FileNames.Stem(analysis.Manifest, map);
}
