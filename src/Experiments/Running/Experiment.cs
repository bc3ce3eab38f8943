using System.Globalization;
using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;

namespace SlamBench.Running;

/// <summary>A grid that has been checked and is ready to run: its problems loaded, its floors and references computed.</summary>
internal sealed class Experiment
{
    /// <exception cref="InputException">An option is not valid.</exception>
    public Experiment(GridOptions options, IReadOnlyList<IContestant> contestants)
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

        Contestants = contestants;
        Problems = [.. Load(options)];
        foreach (var contestant in contestants)
        {
            Problems.ToList().ForEach(problem => contestant.Require(problem.Description));
        }

        Manifest = new(Manifest.CurrentFormat, Manifest.CurrentTool, options.Seed, GridOf(options), options.Shard, Machine.Current, options.Jobs, []);
        Manifest.RequireValid();
        Warnings.AddRange(Manifest.GuessWarnings());

        Cell[] cells = [.. Manifest.Cells().DistinctBy(cell => cell with { Outliers = 0 })];
        var floors = new FloorEntry?[cells.Length];
        var next = -1;
        Threads.Run(Math.Min(options.Jobs, cells.Length), _ =>
        {
            for (int cell; (cell = Interlocked.Increment(ref next)) < cells.Length;)
            {
                floors[cell] = FloorOf(cells[cell]);
            }
        });
        Manifest = Manifest with { Floors = [.. floors.OfType<FloorEntry>()] };
    }

    public Manifest Manifest { get; }

    /// <summary>In the order of the manifest's maps.</summary>
    public IReadOnlyList<IProblem> Problems { get; }

    public IReadOnlyList<IContestant> Contestants { get; }

    /// <summary>What was odd about the datasets.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The files that the grid reads: its maps or datasets, and whatever its programs' commands name.</summary>
    public IEnumerable<string> Inputs => Problems.SelectMany(problem => problem.Inputs).Concat(Contestants.SelectMany(contestant => contestant.Inputs));

    public IProblem ProblemOf(Cell cell) => Problems[Array.FindIndex(Manifest.Grid.Maps, map => map.Label == cell.Map)];

    private IEnumerable<IProblem> Load(GridOptions options)
    {
        var cache = options.Cache ?? new();
        if (options.Datasets.Count == 0)
        {
            return NamedMap.Expand(options.Maps).Select(name => NamedMap.LoadAny(name, cache));
        }

        List<DatasetName> names = [.. options.Datasets.SelectMany(name => DatasetName.Expand(name, cache, Warnings.Add))];
        if (names.GroupBy(name => name.Label).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException($"the label '{clash.Key}' is given twice, to {string.Join(" and ", clash.Select(name => name.Source))}; tell them apart with LABEL=");
        }

        var files = names.Select(name => new RecordedFile(name, options.Reading, Warnings.Add, options.Start));
        return files.Select(IProblem (file) => options.NoiseLevels.Count > 0 ? new RedrawnFile(file) : options.HasOutliers ? new AgainstOptimum(file) : file);
    }

    private GridEntry GridOf(GridOptions options)
    {
        var maps = Problems.Select(EntryOf)
            .Select(map => options.GivenThreshold is { } threshold ? map with { FailureThreshold = Metres(threshold, map.RouteLength) } : map);
        var grid = new GridEntry([.. maps], [], [], options.Runs, [.. Contestants.Select(one => one.Entry)], options.Rfm.Weight, options.Rfm.MaxEdgesPerPose, options.Align)
        {
            Outliers = [.. options.OutlierShares.Select(share => share + 0.0).Order()],
            OutlierKind = options.HasOutliers ? options.OutlierKind : default,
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
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is > 0 and < 1e100
            ? isShare ? value / 100 * routeLength : value
            : throw new InputException(
                $"the failure threshold {InputException.Quote(threshold)} is neither a positive number of metres (20.02) nor a percentage of the route's length (2%)");
    }

    private FloorEntry? FloorOf(Cell cell) =>
        ProblemOf(cell).Exact(cell.Levels) is { } exact && CramerRaoFloor.Of(exact, Manifest.Grid.Align) is var (rms, mean)
            ? new(cell.Map, cell.Levels.Sensor, cell.Levels.Odometry, rms, mean)
            : null;
}
