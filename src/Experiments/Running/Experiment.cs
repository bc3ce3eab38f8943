using System.Globalization;
using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;

namespace SlamBench.Running;

/// <summary>
/// A grid that has been checked and is ready to run: its problems loaded, its floors and references computed.
/// </summary>
internal sealed class Experiment
{
    /// <exception cref="InputException">An option is not valid.</exception>
    public Experiment(GridOptions options, IReadOnlyList<IContestant> contestants)
    {
        RequireValid(options);
        Contestants = contestants;
        Problems = [.. Load(options)];
        foreach (var contestant in contestants)
        {
            foreach (var problem in Problems)
            {
                contestant.Require(problem.Description);
            }
        }

        Manifest = new(
            Manifest.CurrentFormat,
            Manifest.CurrentTool,
            options.Seed,
            GridOf(options),
            options.Shard,
            Machine.Current,
            options.Jobs,
            Floors: []);
        Manifest.RequireValid();
        Warnings.AddRange(Manifest.GuessWarnings());
        Manifest = Manifest with { Floors = ComputeFloors(options.Jobs) };
    }

    public Manifest Manifest { get; }

    /// <summary>In the order of the manifest's maps.</summary>
    public IReadOnlyList<IProblem> Problems { get; }

    public IReadOnlyList<IContestant> Contestants { get; }

    /// <summary>What was odd about the datasets.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>
    /// The files that the grid reads: its maps or datasets, and whatever its programs' commands name.
    /// </summary>
    public IEnumerable<string> Inputs =>
        Problems.SelectMany(problem => problem.Inputs).Concat(Contestants.SelectMany(contestant => contestant.Inputs));

    public IProblem ProblemOf(Cell cell) =>
        Problems[Array.FindIndex(Manifest.Grid.Maps, map => map.Label == cell.Map)];

    private static void RequireValid(GridOptions options)
    {
        if (options.Jobs < 1)
        {
            throw new InputException("the number of jobs must be at least 1");
        }

        if (options.NoiseLevels.Count > 0 && options.Datasets.Count == 0)
        {
            throw new InputException("levels of redrawn noise need datasets; maps take sensor and odometry levels");
        }

        foreach (var level in options.NoiseLevels)
        {
            NoiseLevels.RequireValid("noise", level);
        }
    }

    private IEnumerable<IProblem> Load(GridOptions options)
    {
        var cache = options.Cache ?? new();
        if (options.Datasets.Count == 0)
        {
            return NamedMap.Expand(options.Maps).Select(name => NamedMap.LoadAny(name, cache));
        }

        var names = options.Datasets.SelectMany(name => DatasetName.Expand(name, cache, Warnings.Add)).ToList();
        if (names.GroupBy(name => name.Label).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            var sources = string.Join(" and ", clash.Select(name => name.Source));
            throw new InputException(
                $"the label '{clash.Key}' is given twice, to {sources}; tell them apart with LABEL=");
        }

        var files = names.Select(name => new RecordedFile(name, options.Reading, Warnings.Add, options.Start));
        if (options.NoiseLevels.Count > 0)
        {
            return files.Select(file => new RedrawnFile(file));
        }

        return options.HasOutliers ? files.Select(IProblem (file) => new AgainstOptimum(file)) : files;
    }

    private GridEntry GridOf(GridOptions options)
    {
        var maps = Problems.Select(EntryOf);
        if (options.GivenThreshold is { } threshold)
        {
            maps = maps.Select(map => map with { FailureThreshold = Metres(threshold, map.RouteLength) });
        }

        var grid = new GridEntry(
            [.. maps],
            Sensor: [],
            Odometry: [],
            options.Runs,
            [.. Contestants.Select(contestant => contestant.Entry)],
            options.Rfm.Weight,
            options.Rfm.MaxEdgesPerPose,
            options.Align)
        {
            // Adding zero takes the sign off a zero.
            Outliers = [.. options.OutlierShares.Select(share => share + 0.0).Order()],
            OutlierKind = options.HasOutliers ? options.OutlierKind : default,
            Certify = options.Certify,
        };
        return options.Datasets.Count == 0
            ? grid with { Sensor = [.. options.SensorLevels.Order()], Odometry = [.. options.OdometryLevels.Order()] }
            : grid with { Noise = [.. options.NoiseLevels.Order().DefaultIfEmpty(0)] };
    }

    private static MapEntry EntryOf(IProblem problem)
    {
        var entry = problem.Entry;
        if (entry.Reference is null)
        {
            return entry;
        }

        // A problem with one reference has the same data and guess in every run, outliers aside.
        var run = problem.Draw(seed: 0, default, run: 1);
        return entry with { GuessIsOptimum = Score.WithoutTruth(run.Dataset, run.Guess).Reaches(entry.Reference) };
    }

    private static double Metres(string threshold, double routeLength)
    {
        var isShare = threshold.EndsWith('%');
        var number = isShare || threshold.EndsWith('m') ? threshold[..^1] : threshold;
        var isNumber = double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (!isNumber || value is not (> 0 and < 1e100))
        {
            throw new InputException($"the failure threshold {InputException.Quote(threshold)} is neither "
                + "a positive number of metres (20.02) nor a percentage of the route's length (2%)");
        }

        return isShare ? value / 100 * routeLength : value;
    }

    /// <summary>Cells that differ only in their outliers share a floor.</summary>
    private FloorEntry[] ComputeFloors(int jobs)
    {
        Cell[] cells = [.. Manifest.Cells().DistinctBy(cell => cell with { Outliers = 0 })];
        var floors = new FloorEntry?[cells.Length];
        var lastTaken = -1;
        Threads.Run(Math.Min(jobs, cells.Length), _ =>
        {
            for (var cell = TakeNext(); cell < cells.Length; cell = TakeNext())
            {
                floors[cell] = FloorOf(cells[cell]);
            }
        });
        return [.. floors.OfType<FloorEntry>()];

        int TakeNext() => Interlocked.Increment(ref lastTaken);
    }

    private FloorEntry? FloorOf(Cell cell)
    {
        if (ProblemOf(cell).Exact(cell.Levels) is not { } exact)
        {
            return null;
        }

        return CramerRaoFloor.Of(exact, Manifest.Grid.Align || exact.Truth!.HasOwnFrame) is var (rms, mean)
            ? new(cell.Map, cell.Levels.Sensor, cell.Levels.Odometry, rms, mean)
            : null;
    }
}
