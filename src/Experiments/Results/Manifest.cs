using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.RfmSlam;

namespace SlamBench.Results;

/// <summary>
/// The runs of an experiment. It has levels of sensor and odometry noise, or else levels of all noise at once.
/// </summary>
internal sealed record GridEntry(
    MapEntry[] Maps,
    double[] Sensor,
    double[] Odometry,
    int Runs,
    SolverEntry[] Solvers,
    RotationWeight RfmWeight,
    int RfmMaxEdges,
    bool Align = false)
{
    /// <summary>A lone 0 means the data as it is.</summary>
    public double[] Noise { get; init; } = [];

    /// <summary>The shares of false measurements at which every cell is run.</summary>
    public double[] Outliers { get; init; } = [0];

    public OutlierKind OutlierKind { get; init; }

    /// <summary>Whether each run's optimum was searched for and proved, to be its reference.</summary>
    public bool Certify { get; init; }
}

internal sealed record FloorEntry(string Map, double Sensor, double Odometry, double Rms, double Mean);

/// <summary><c>manifest.json</c>: which experiment a results folder holds.</summary>
internal sealed record Manifest(
    int FormatVersion,
    string ToolVersion,
    long Seed,
    GridEntry Grid,
    Shard? Shard,
    Machine Machine,
    int Jobs,
    FloorEntry[] Floors)
{
    public const int CurrentFormat = 2;

    /// <summary>
    /// How many times its floor a run's error must be to be catastrophic, where the map has no threshold of its own.
    /// </summary>
    public const double FloorsToFailure = 10;

    /// <summary>The same as a share of the map's extent, where errors are distances from the clean optimum.</summary>
    public const double ExtentToFailure = 0.01;

    /// <summary>Keeps a mistyped grid from filling the memory with its list of runs.</summary>
    private const int MostRuns = 2_000_000;

    /// <summary>The relative difference up to which two folders' floors count as the same.</summary>
    private const double FloorTolerance = 1e-3;

    public static string CurrentTool => typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    public static Manifest Read(string path)
    {
        var version = JsonFile.Read<Header>(path).FormatVersion;

        // Format 1 lacks only fields whose defaults mean what it meant.
        if (version is < 1 or > CurrentFormat)
        {
            throw InputException.In(
                path,
                Invariant($"format version {version} is not one that SlamBench {CurrentTool} reads ")
                    + Invariant($"(1 to {CurrentFormat}); a later release may"));
        }

        var manifest = JsonFile.Read<Manifest>(path);
        return InputException.Blaming(path, () =>
        {
            manifest.RequireValid();
            return manifest;
        });
    }

    public void RequireValid()
    {
        var hasNullEntry = Grid.Maps.Concat<object?>(Grid.Solvers).Concat(Floors).Contains(null);
        var hasBadShard = Shard is { } shard && (shard.Index < 1 || shard.Index > shard.Count);
        if (hasNullEntry || hasBadShard)
        {
            throw new InputException("a map, solver, floor or shard entry is not valid");
        }

        RequireDistinct("map label", [.. Grid.Maps.Select(map => Names.Require("map label", map.Label))]);
        RequireDistinct("solver", [.. Grid.Solvers.Select(solver => Names.Require("solver name", solver.Name))]);
        if (Grid.Noise is [])
        {
            RequireLevels("sensor", Grid.Sensor);
            RequireLevels("odometry", Grid.Odometry);
        }
        else if (Grid.Noise is not [0])
        {
            RequireLevels("noise", Grid.Noise);
        }

        Array.ForEach(Grid.Outliers, Outliers.RequireValid);
        RequireDistinct("share of outliers", Grid.Outliers);

        // Counted in doubles, which cannot overflow.
        var levelCount = Grid.Sensor.Length * (double)Grid.Odometry.Length + Grid.Noise.Length;
        var runCount = (double)Grid.Runs * Grid.Maps.Length * Grid.Outliers.Length * levelCount;
        if (Grid.Runs < 1 || runCount > MostRuns)
        {
            throw new InputException(
                Invariant($"a grid needs at least 1 run per cell, and at most {MostRuns:N0} runs in all"));
        }
    }

    public IEnumerable<Cell> Cells() =>
        from map in Grid.Maps
        from cell in Grid.Noise.Select(level => Cell.AtNoise(map.Label, level)).Concat(
            from sensor in Grid.Sensor
            from odometry in Grid.Odometry
            select new Cell(map.Label, new(sensor, odometry)))
        from share in Grid.Outliers
        select cell with { Outliers = share };

    /// <summary>The runs that belong in this folder, in the order of <c>runs.csv</c>.</summary>
    public IEnumerable<RunKey> RunKeys() => Cells()
        .SelectMany(cell => Enumerable.Range(1, Grid.Runs).Select(run => new RunKey(cell, run)))
        .Where((_, position) => Shard?.Holds(position) ?? true);

    public MapEntry MapOf(string label) => Grid.Maps.First(map => map.Label == label);

    /// <summary>Whether a map's runs have a reference optimum to measure their gap from.</summary>
    public bool HasGapsOn(MapEntry map) => Grid.Certify || map.ReferenceFrom is not null;

    public SolverEntry SolverOf(string name) => Grid.Solvers.First(solver => solver.Name == name);

    public FloorEntry? FloorOf(Cell cell) => MapOf(cell.Map).IsAgainstOptimum ? null : StoredFloorOf(cell);

    /// <summary>The position RMSE above which a run is catastrophic; null if nothing says.</summary>
    public double? ThresholdOf(Cell cell)
    {
        var map = MapOf(cell.Map);
        return map.FailureThreshold ?? ExtentToFailure * map.Extent ?? FloorsToFailure * StoredFloorOf(cell)?.Mean;
    }

    /// <summary>What a reader must be told of the starting guesses.</summary>
    public IEnumerable<string> GuessWarnings() =>
        from map in Grid.Maps
        where map.GuessIsOptimum
        let advice = map.Guess == MapEntry.Reckoned
            ? "dead reckoning reaches it, so the dataset tests no solver"
            : "bench --start odometry starts programs from dead reckoning instead"
        select $"{map.Label}: the starting guess is already the optimum, "
            + $"so a program that copies its input wins; {advice}";

    /// <summary>
    /// Why the two folders' runs cannot be paired; null if they had the same datasets and the same failure rule.
    /// </summary>
    public string? DataDifference(Manifest other) =>
        Difference("seeds", m => new[] { m.Seed }, other)
        ?? Difference("maps", m => m.Grid.Maps.Select(map => map.Label).Order(StringComparer.Ordinal), other)
        ?? FirstOf(Grid.Maps.Select(map => ContentDifference(map, other.MapOf(map.Label))))
        ?? Difference("starting guesses (--start)", m => Grid.Maps.Select(map => m.MapOf(map.Label).Guess), other)
        ?? Difference("sensor levels", m => m.Grid.Sensor, other)
        ?? Difference("odometry levels", m => m.Grid.Odometry, other)
        ?? Difference("noise levels", m => m.Grid.Noise, other)
        ?? Difference("shares of outliers", m => m.Grid.Outliers, other)
        ?? Difference("kinds of outliers", m => new[] { m.Grid.OutlierKind.Name() }, other)
        ?? Difference("numbers of runs per cell", m => new[] { m.Grid.Runs }, other)
        ?? Difference("uses of --align", m => new[] { m.Grid.Align ? "aligned" : "not aligned" }, other)
        ?? Difference("failure thresholds", m => Grid.Maps.Select(map => m.MapOf(map.Label).FailureThreshold), other)
        ?? FirstOf(Cells().Select(cell => FloorDifference(cell, other)));

    /// <summary>Why the two folders' rows cannot be mixed; null if they are of one experiment.</summary>
    public string? ExperimentDifference(Manifest other) =>
        DataDifference(other)
        ?? Difference("orders of the maps", m => m.Grid.Maps.Select(map => map.Label), other)
        ?? Difference("uses of --certify", m => new[] { m.Grid.Certify ? "certified" : "not certified" }, other)
        ?? Difference("solvers", m => m.Grid.Solvers.Select(solver => solver.Name), other)
        ?? Difference("RFM-SLAM options", m => new[] { DescribeRfmOptions(m.Grid) }, other)
        ?? FirstOf(Grid.Solvers.Zip(other.Grid.Solvers, (ours, theirs) => ours.ChangeTo(theirs)));

    private FloorEntry? StoredFloorOf(Cell cell) => Floors.FirstOrDefault(
        floor => floor.Map == cell.Map && new NoiseLevels(floor.Sensor, floor.Odometry) == cell.Levels);

    private static string? FirstOf(IEnumerable<string?> differences) =>
        differences.FirstOrDefault(difference => difference is not null);

    private static string DescribeRfmOptions(GridEntry grid) =>
        Invariant($"{grid.RfmWeight}, at most {grid.RfmMaxEdges} edges");

    private static string? ContentDifference(MapEntry ours, MapEntry theirs)
    {
        if (ours.Fingerprint != theirs.Fingerprint)
        {
            var sources = $"({ours.Source} and {theirs.Source})";
            return ours.Kind == MapKind.Recorded
                ? $"the datasets labelled '{ours.Label}' differ in content, truth or noise layout {sources}"
                : $"the maps labelled '{ours.Label}' have different coordinates {sources}";
        }

        if (ours.StandInTruth is null || theirs.StandInTruth is null || ours.StandInTruth == theirs.StandInTruth)
        {
            return null;
        }

        return $"'{ours.Label}' has no truth, and its noise was drawn around different minima, "
            + "which two versions of SlamBench found";
    }

    private string? FloorDifference(Cell cell, Manifest other)
    {
        var ratio = FloorOf(cell)?.Rms / other.FloorOf(cell)?.Rms;
        return ratio is { } known && Math.Abs(known - 1) > FloorTolerance
            ? $"the floors of {cell} differ, so its noise was drawn around different optima"
            : null;
    }

    private string? Difference<T>(string what, Func<Manifest, IEnumerable<T>> values, Manifest other) =>
        values(this).SequenceEqual(values(other))
            ? null
            : $"the {what} differ ({List(values(this))} against {List(values(other))})";

    private static string List<T>(IEnumerable<T> values) =>
        string.Join(",", values.Select(value => Invariant($"{value}")));

    private static void RequireLevels(string what, double[] levels)
    {
        Array.ForEach(levels, level => NoiseLevels.RequireValid(what, level));
        RequireDistinct($"{what} level", levels);
    }

    private static void RequireDistinct<T>(string what, T[] values)
    {
        if (values.Length == 0)
        {
            throw new InputException($"the grid needs at least one {what}");
        }

        if (values.GroupBy(value => value).FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            throw new InputException(Invariant($"the {what} '{repeated.Key}' is given twice"));
        }
    }

    private sealed record Header(int FormatVersion);
}
