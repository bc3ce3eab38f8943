namespace SlamBench.Solvers;

/// <summary>
/// What a closure's neighbours say of it before it is compared with the map. A robot that comes back to a place stays
/// near it for some steps, so true closures mostly come in runs, and matches between random places come alone. That
/// decides where the drift is so large that either could fit. It says nothing in a small graph, or in one with no long
/// run, whose true loops may well be lone ones.
/// </summary>
internal sealed class Company
{
    /// <summary>The log odds that a long run adds: few of the runs that outlast a look-alike place are false.</summary>
    private const double ForLongRun = 5;

    /// <summary>
    /// A long run shows what true closures are like for so many steps to either side of it. Further on, the front end
    /// may find only lone ones.
    /// </summary>
    private const int ReachOfLongRun = 30;

    private readonly DoubtedGraph doubted;

    /// <summary>By closure: the run that it is in, if any other closure agrees with it.</summary>
    private readonly Dictionary<int, List<int>> runs = [];

    /// <summary>The closures that outliers would be like, by kind.</summary>
    private readonly List<int[]> suspects = [];

    /// <summary>By suspect: which of those kinds it is of.</summary>
    private readonly Dictionary<int, int> kindOf = [];

    public Company(DoubtedGraph doubted)
    {
        this.doubted = doubted;
        if (!doubted.IsLarge)
        {
            return;
        }

        var odometry = new Selection([.. doubted.Indices.Select(index => !doubted.IsClosure(index))], AlongSteps());
        var anyhow = new RejectedRuns(doubted, odometry) { Scale = double.PositiveInfinity };
        var sideBySide = anyhow.Find(shortest: 1);

        // Each overstates the noise: roughness by the robot's jerks, and neighbours by the outliers among them.
        var ofNeighbours = Quantiles.Median(sideBySide.SelectMany(anyhow.ScalesWithin));
        var scale = Math.Min(doubted.Roughness, ofNeighbours);
        var agreeing = new RejectedRuns(doubted, odometry) { Scale = scale }.Find(shortest: 2);
        if (!agreeing.Exists(RejectedRuns.IsLong))
        {
            return;
        }

        runs = agreeing.SelectMany(run => run.Select(closure => (closure, run))).ToDictionary();

        // One that disagrees with its neighbours is not alone. Near misses would give the lone ones a bad name.
        var lone = sideBySide.Where(group => group.Count == 1).Select(group => group[0]);

        // A front end matches recent poses otherwise than it recognises places, and may fail at only one of the two.
        var kinds = lone.GroupBy(doubted.IsLocal).Concat(runs.Keys.Where(IsInShortRun).GroupBy(doubted.IsLocal));
        var reached = PosesAround(agreeing.Where(RejectedRuns.IsLong).SelectMany(run => run));
        suspects = [.. kinds.Select(kind => kind.Where(one => doubted.EndsOf(one).All(reached.Contains)).ToArray())];
        kindOf = suspects.SelectMany((closures, kind) => closures.Select(closure => (closure, kind))).ToDictionary();
    }

    /// <summary>A closure's run, if that is as short as a look-alike place's. Otherwise it is empty.</summary>
    public List<int> ShortRunOf(int index) => IsInShortRun(index) ? runs[index] : [];

    /// <summary>
    /// What company adds to the log odds that a measurement is true. Lone closures, and those in short runs, lose as
    /// much as their kind has been kept less often than all.
    /// </summary>
    public Func<Innovation, double> LogOddsIn(Selection selection)
    {
        var ofAll = LogOddsKept(doubted.Closures);
        var ofKinds = suspects.ConvertAll(kind => Math.Min(LogOddsKept(kind) - ofAll, 0));
        return one => kindOf.TryGetValue(one.Index, out var kind) ? ofKinds[kind] : SupportFor(one);

        double LogOddsKept(int[] closures)
        {
            var kept = closures.Count(index => selection.IsKept[index]);
            return Math.Log((kept + 1.0) / (closures.Length - kept + 1.0));
        }
    }

    private HashSet<int> PosesAround(IEnumerable<int> closures)
    {
        var route = doubted.Route;
        return [.. closures.SelectMany(doubted.EndsOf).Distinct().SelectMany(Around)];

        IEnumerable<int> Around(int pose) => route.Parts[route.PartOf[pose]]
            .Take(Math.Max(route.PlaceOf[pose] - ReachOfLongRun, 0)..(route.PlaceOf[pose] + ReachOfLongRun + 1));
    }

    private bool IsInShortRun(int index) => runs.TryGetValue(index, out var run) && !RejectedRuns.IsLong(run);

    /// <summary>A long run vouches for the place. Once the map has that, it cannot vouch for one that misses.</summary>
    private double SupportFor(Innovation one) =>
        runs.TryGetValue(one.Index, out var run) && RejectedRuns.IsLong(run) && !doubted.IsHarmless(one)
            ? ForLongRun
            : 0;

    /// <summary>Each part by its own steps, which will do: a run's poses lie only a few steps apart.</summary>
    private Estimate3 AlongSteps()
    {
        var (graph, route) = (doubted.Graph, doubted.Route);
        var poses = new Pose3[graph.PoseCount];
        Array.Fill(poses, Pose3.Identity);
        foreach (var (pose, next) in route.Parts.SelectMany(part => part.Zip(part.Skip(1))))
        {
            poses[next] = poses[pose].Compose(doubted.Edges.MotionFrom(route.StepAfter[pose], pose));
        }

        return new(graph.PoseIds, [.. poses], [], []);
    }
}
