using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Solvers;
using SlamBench.Statistics;

namespace SlamBench.Reports.Charts;

/// <summary>
/// Chooses the figures of a results folder by what its records hold. One whose map or track files are not there is
/// left out.
/// </summary>
internal sealed class ResultFigures
{
    // In characters, leaving room for the measure that follows in a panel's title.
    private const int LongestRunName = 32;
    private const int LongestSolverName = 28;

    private const int LongestHeading = 50;

    private readonly Analysis analysis;
    private readonly Trajectories trajectories;
    private readonly List<RunRecord> worst;

    public ResultFigures(Analysis analysis)
    {
        this.analysis = analysis;
        trajectories = new(analysis.Results.Folder, analysis.Manifest);
        worst = Trajectories.WorstOf(analysis.Results.Records);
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
            var withErrors = analysis.Maps
                .Where(map => analysis.SolversOn(map).Any(solver => solver.Tally.Rmse is not null))
                .ToList();
            ErrorAgainstNoise =
            [
                .. from map in withErrors
                   from axis in analysis.Axes
                   select charts.ErrorAlong(axis, map, FileStem(map)),
            ];
            Distributions = [.. charts.Distributions()];
            TimeAgainstAccuracy = withErrors.Any(analysis.HasFloor) ? charts.TimeAgainstAccuracy() : null;
            Maps = StoredMaps();
            others = [charts.Failures(), .. analysis.Maps.Select(WorstOfBaseline)];
        }

        Figure?[] all =
            [.. others, Profile, .. Distributions, TimeAgainstAccuracy, Maps, .. ErrorAgainstNoise, .. Estimates];
        Files = [.. all.OfType<Figure>()];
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
            var title = $"{Figure.Shorten($"{solver} on {map.Title}", LongestRunName)}: {Measure(record)}";
            return (Series.OfSolver(solver, analysis.Solvers), title);
        }).ToList();
        if (panels.Count == 0)
        {
            return null;
        }

        var name = $"worst-run-{FileStem(map)}";
        var truth = map.IsAgainstOptimum ? Series.Truth with { Label = "clean optimum" } : Series.Truth;
        var truthName = Words.Capitalised(truth.Label);
        var figure = tracks.Closures is []
            ? TrackCharts.Run(name, $"{truthName}, odometry and estimate for {key}.", tracks, truth, panels)
            : TrackCharts.Estimates(name, $"The estimate for {key}, with its loop closures.", tracks, truth, panels);
        return figure with { Heading = Invariant($"{Axis.Describe(analysis.Axes, key.Cell)}, run {key.Run}") };

        static string Measure(RunRecord? record) => record?.RmsePosition is { } rmse
            ? $"{Words.Number(rmse)} m"
            : $"gap {Words.Gap(record?.GapBeforeRounding)}";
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

        var all = drawn.Select(one => one.Tracks.Only(one.Record.Solver)).Aggregate((some, next) => some.With(next));
        var panels = drawn.ConvertAll(one => (Series.OfSolver(one.Record.Solver, analysis.Solvers), Title(one.Record)));
        var caption = $"{map.Title}: each solver's estimate, with the loop closures.";
        var figure = TrackCharts.Estimates($"estimates-{FileStem(map)}", caption, all, Series.Truth, panels);
        return figure with { Heading = Figure.Shorten(map.Title, LongestHeading) };

        static string Title(RunRecord record) =>
            $"{Figure.Shorten(record.Solver, LongestSolverName)}: gap {Words.Gap(record.GapBeforeRounding)}";
    }

    private Figure? StoredMaps()
    {
        var folder = analysis.Results.Folder;
        var stored = analysis.Manifest.Grid.Maps.Index()
            .Where(map => folder.Files.Has(FileNames.Map(map.Index)))
            .ToList();
        var maps = stored.Select(map => (map.Item, MapJson.Read(folder.PathOf(FileNames.Map(map.Index)))));
        return stored.Count == 0 ? null : TrackCharts.Maps(maps);
    }

    /// <summary>
    /// The baseline's worst run beside RFM-SLAM's estimate of it. A grid without the baseline shows its worst run of
    /// any solver.
    /// </summary>
    private Figure? WorstOfBaseline(MapEntry map)
    {
        var run = worst
            .Where(record => record.Map == map.Label)
            .MaxBy(record => (record.Solver == SolverCatalog.Baseline, record.RmsePosition ?? record.Chi2));
        return run is null ? null : Run(run.Key, new[] { SolverCatalog.Rfm, run.Solver }.Distinct());
    }

    private string FileStem(MapEntry map) => FileNames.Stem(analysis.Manifest, map);
}
