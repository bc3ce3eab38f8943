using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// Groups a selection's rejected closures into runs: closures between nearly the same two places that agree with one
/// another. A look-alike place gives a short one, and a true loop that was missed can give a long one.
/// </summary>
internal sealed class RejectedRuns(DoubtedGraph doubted, Selection selection)
{
    /// <summary>The number of closures that a look-alike place usually gives.</summary>
    public const int ShortestLookAlike = 3, LongestLookAlike = 6;

    /// <summary>Each closure of a run has both ends within so many steps of another's.</summary>
    private const int NearSteps = 10;

    /// <summary>Two agree if each puts the other within this many times the usual chi2 for each axis.</summary>
    private const double AgreementPerAxis = 10;

    /// <summary>
    /// The best of several predictions flatters each closure of a run. Over a very long run that would outweigh the
    /// odds against a look-alike place, and reject a loop that nothing contradicts. So beyond this many closures, the
    /// mean of the predictions counts.
    /// </summary>
    private const int MostFlattered = 24;

    private readonly FactorGraph graph = doubted.Graph;
    private readonly Estimate3 estimate = selection.InSpace;

    /// <summary>Of the noise within which closures agree. It is the selection's own unless it is set.</summary>
    public double Scale { get; init; } = selection.Fit?.NoiseScale ?? 1;

    /// <summary>Each pair of rejected closures that join nearly the same two places.</summary>
    public IEnumerable<(int One, int Other)> Neighbours
    {
        get
        {
            var ends = Array.ConvertAll(Rejected, doubted.InRouteOrder);
            for (var i = 0; i < ends.Length; i++)
            {
                for (var j = i - 1; j >= 0 && AreNear(ends[i].Later, ends[j].Later); j--)
                {
                    if (AreNear(ends[i].Earlier, ends[j].Earlier))
                    {
                        yield return (Rejected[i], Rejected[j]);
                    }
                }
            }
        }
    }

    /// <summary>In the order in which the route reaches their later poses.</summary>
    private int[] Rejected => field ??=
    [
        .. doubted.Closures.Where(index => !selection.IsKept[index])
            .OrderBy(index => doubted.Route.RankOf(doubted.InRouteOrder(index).Later)),
    ];

    private int[] Kept => field ??= Array.FindAll(doubted.Closures, index => selection.IsKept[index]);

    /// <summary>Whether a run is longer than a look-alike place usually gives.</summary>
    public static bool IsLong(List<int> run) => run.Count > LongestLookAlike;

    /// <summary>The runs that are long enough to be look-alike places, or true loops. The longest is first.</summary>
    /// <param name="shortest">Another least number of closures.</param>
    public List<List<int>> Find(int shortest = ShortestLookAlike)
    {
        using var scope = Workspace.Open();
        var runs = new DisjointSets(doubted.EdgeCount);
        foreach (var (one, other) in Neighbours)
        {
            if (runs.Find(one) != runs.Find(other) && Agree(one, other))
            {
                runs.Join(one, other);
            }
        }

        var all = Rejected.GroupBy(closure => runs.Find(closure)).Select(run => run.ToList());
        return [.. all.Where(run => run.Count >= shortest).OrderByDescending(run => run.Count)];
    }

    /// <summary>The scale of the noise that a group of closures shows between each one and the next.</summary>
    public IEnumerable<double> ScalesWithin(List<int> group) => group.Zip(group.Skip(1))
        .Where(pair => AreSideBySide(pair.First, pair.Second))
        .Select(pair => Compare(pair.First, pair.Second)?.Distance / graph.PoseSize)
        .OfType<double>();

    /// <summary>Whether the motion of the map that would satisfy one closure would satisfy another beside it.</summary>
    public bool Agree(int given, int tested) =>
        Compare(given, tested)?.Distance < AgreementPerAxis * graph.PoseSize * Scale;

    /// <summary>Whether two poses belong to one visit of a place.</summary>
    public bool AreNear(int a, int b) => doubted.Route.StepsBetween(a, b) <= NearSteps;

    /// <summary>Whether two closures join nearly the same two places.</summary>
    public bool AreSideBySide(int one, int other)
    {
        var (a, b) = (graph.Topology.PoseEdges[one], graph.Topology.PoseEdges[other]);
        return (AreNear(a.From, b.From) && AreNear(a.To, b.To)) || (AreNear(a.From, b.To) && AreNear(a.To, b.From));
    }

    public bool IsBesideKept(int closure) => Array.Exists(Kept, other => AreSideBySide(closure, other));

    /// <summary>Removes the first closure and all that lie side by side with it, or enough to be too many.</summary>
    public List<int> TakeGroup(List<int> closures, int most = int.MaxValue)
    {
        List<int> group = [closures[0]];
        closures.RemoveAt(0);
        for (var i = 0; i < group.Count && group.Count <= most; i++)
        {
            var beside = closures.Where(other => AreSideBySide(group[i], other)).ToHashSet();
            closures.RemoveAll(beside.Contains);
            group.AddRange(beside);
        }

        return group;
    }

    /// <summary>
    /// Whether kept closures join the same two places on either side of each closure of a run. They then refute it
    /// however far odometry has drifted or slipped. They must outnumber the whole run, since false closures that are
    /// interleaved with a true loop can outnumber it at each place.
    /// </summary>
    public bool IsFlanked(List<int> run)
    {
        var (placeOf, edges) = (doubted.Route.PlaceOf, graph.Topology.PoseEdges);
        return run.TrueForAll(closure =>
        {
            var beside = Kept.Where(other => AreSideBySide(closure, other));
            int[] ends = [.. beside.SelectMany(doubted.EndsOf)];
            return ends.Length > 2 * run.Count && IsAmid(edges[closure].From, ends) && IsAmid(edges[closure].To, ends);
        });

        bool IsAmid(int pose, int[] ends)
        {
            var places = ends.Where(end => AreNear(pose, end)).Select(end => placeOf[end]).ToList();
            return places.Min() <= placeOf[pose] && placeOf[pose] <= places.Max();
        }
    }

    /// <summary>
    /// By closure: the log of its density, as the few before it in its run predict it. A look-alike place is one
    /// accident, so only its first closure is left to chance.
    /// </summary>
    public Dictionary<int, double> LogDensitiesOf(List<List<int>> runs)
    {
        return runs.SelectMany(run => run.Index().Skip(1).Select(one => (one.Item, Predicted(run, one.Index))))
            .ToDictionary();

        double Predicted(List<int> run, int place)
        {
            var before = run[Math.Max(place - LongestLookAlike, 0)..place];
            var byEach = before.ConvertAll(given => LogDensity(given, run[place]));
            var best = byEach.Max();
            return place < MostFlattered || double.IsInfinity(best)
                ? best
                : best + Math.Log(byEach.Average(logDensity => Math.Exp(logDensity - best)));
        }
    }

    private double LogDensity(int given, int tested) => Compare(given, tested) is var (distance, logSpread)
        ? -(distance / Scale + logSpread + graph.PoseSize * Math.Log(Math.Tau * Scale)) / 2
        : double.NegativeInfinity;

    private Disagreement? Compare(int given, int tested) => Disagreement.Between(doubted, estimate, given, tested);
}
