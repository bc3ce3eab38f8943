using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// A graph whose inliers are to be found, with what all hypotheses need to know of it. Its other measurements are
/// taken as true: see <see cref="FalseFixes"/>.
/// </summary>
internal sealed class DoubtedGraph
{
    /// <summary>From so many closures on, a round of growth is dear, and their kinds can be told apart.</summary>
    private const int ManyClosures = 1000;

    /// <summary>Below this information gain on each axis, a graph predicts to within about twice the noise.</summary>
    private const double HarmlessGainPerAxis = 1.5;

    private readonly Dictionary<Selection, Examination> examined = [];

    /// <summary>The graph that this one is weighted from, whose work it adds to.</summary>
    private DoubtedGraph? original;

    /// <param name="graph">With no <see cref="Copies"/>, and with information that can be inverted.</param>
    /// <param name="trust">How far its odometry is trusted.</param>
    public DoubtedGraph(FactorGraph graph, Trust trust)
    {
        Graph = graph;
        HasSwitches = trust != Trust.Nothing && graph.HasSwitchableEdges;
        Trust = HasSwitches ? Trust.Odometry : trust;
        Route = new(graph.Topology);
        PlacedParts = FindPlacedParts();

        using var scope = Workspace.Open();
        DoubtsSightings = !HasSwitches
            && !graph.Topology.Sightings.IsEmpty
            && new OdometryTree(graph.Topology).IsOneTree
            && PlacedParts.Count <= 1;
    }

    public FactorGraph Graph { get; }

    public Trust Trust { get; }

    /// <summary>Whether its writer marked some edges as doubtful, so that all else is trusted.</summary>
    public bool HasSwitches { get; }

    public Route Route { get; }

    /// <summary>
    /// The parts of the route that fixed vertices or priors place in the world, with no help from closures.
    /// </summary>
    public List<int> PlacedParts { get; }

    /// <summary>
    /// False if pose edges do not join all poses, so that there is nothing to check sightings against.
    /// </summary>
    public bool DoubtsSightings { get; }

    /// <summary>Null unless sightings are doubted.</summary>
    public SightingVote? Vote => DoubtsSightings ? field ??= new(Graph) : null;

    public Company Company => field ??= new(this);

    public EdgesInSpace Edges => field ??= new(Graph);

    /// <summary>By measurement: the log-determinant of its stated covariance.</summary>
    public double[] LogNoise => field ??= [.. Indices.Select(LogNoiseOf)];

    /// <inheritdoc cref="Solvers.Leaps.Of"/>
    public List<Stretch> Leaps => field ??= HasSwitches ? [] : Solvers.Leaps.Of(Graph, Route, Steps);

    /// <summary>
    /// Those that are as likely false as true. A longer one may well be a halt or a turn on the spot, so the judge
    /// charges for it as for any overruled step.
    /// </summary>
    public List<Stretch> ShortLeaps => field ??= Leaps.FindAll(leap => leap.Length <= LongSlip.MostSteps);

    /// <inheritdoc cref="RoughSteps.RepairsOf"/>
    public ILookup<int, Repair> Repairs => field ??= RoughSteps.RepairsOf(Steps);

    /// <inheritdoc cref="Smoothness.ScaleOf"/>
    public double Roughness => field > 0 ? field : field = Smoothness.ScaleOf(this);

    /// <summary>By pose: the metres of odometry from the start of its part.</summary>
    public double[] Travelled => field ??= SumSteps();

    public int EdgeCount => Graph.Topology.PoseEdges.Length;

    /// <summary>Of pose edges and then sightings.</summary>
    public IEnumerable<int> Indices => Enumerable.Range(0, Graph.Topology.EdgeAndSightingCount);

    /// <summary>Those that are doubted.</summary>
    public int[] Closures => field ??= [.. Indices.Where(IsClosure)];

    /// <summary>The steps and factorisations of all hypotheses so far.</summary>
    public SolveResult Work { get; private set; } = new(SolveStatus.Failed, null);

    /// <inheritdoc cref="ManyClosures"/>
    public bool IsLarge => Closures.Length >= ManyClosures;

    private List<Stretch> Steps => field ??= [.. Stretch.StepsOf(Graph, Route)];

    /// <summary>Whether the rest pin a measurement so well that it cannot bend them far.</summary>
    public bool IsHarmless(in Innovation one) =>
        one.InformationGain < HarmlessGainPerAxis * (one.Index < EdgeCount ? Graph.PoseSize : Graph.PointSize);

    public bool IsStep(int index) => index < EdgeCount && Route.IsStep[index];

    public int[] EndsOf(int edge)
    {
        var (from, to) = Graph.Topology.PoseEdges[edge];
        return [from, to];
    }

    /// <summary>A pose edge's ends as the route reaches them. A front end may write a closure either way.</summary>
    public (int Earlier, int Later) InRouteOrder(int edge)
    {
        var (from, to) = Graph.Topology.PoseEdges[edge];
        return Route.RankOf(from).CompareTo(Route.RankOf(to)) <= 0 ? (from, to) : (to, from);
    }

    /// <summary>Whether a stretch lies between the ends of a closure.</summary>
    public bool Spans(int closure, Stretch stretch)
    {
        var (earlier, later) = InRouteOrder(closure);
        return Route.RankOf(earlier).CompareTo(Route.RankOf(stretch.From)) <= 0
            && Route.RankOf(stretch.To).CompareTo(Route.RankOf(later)) <= 0;
    }

    /// <summary>Whether a closure only matches recent poses.</summary>
    public bool IsLocal(int closure)
    {
        var (from, to) = Graph.Topology.PoseEdges[closure];
        return Route.StepsBetween(from, to) <= LostLoops.ShortestLoop;
    }

    public bool IsInShortLeap(int step) => ShortLeaps.Exists(leap => leap.Steps.Contains(step));

    /// <summary>Whether it is one of the <see cref="Closures"/>.</summary>
    public bool IsClosure(int index) => index < EdgeCount && !Route.IsStep[index] && IsDoubted(index);

    /// <summary>Whether reweighting and growth may reject it. Only <see cref="FalseStep"/> rejects any other.</summary>
    public bool IsDoubted(int index)
    {
        if (index >= EdgeCount)
        {
            return DoubtsSightings;
        }

        return HasSwitches ? Graph.IsSwitchable(index) : !Route.IsStep[index] || Trust == Trust.Nothing;
    }

    /// <summary>
    /// The log of the odds that one more measurement is true. Those outside have not been shown false, so they cannot
    /// tip the odds against it.
    /// </summary>
    public double LogPriorOdds(Selection selection)
    {
        var inside = Indices.Count(index => selection.IsKept[index] && IsDoubted(index));
        var outside = selection.IsKept.Count(isKept => !isKept);
        return Math.Max(Math.Log((inside + 1.0) / (outside + 1.0)), 0);
    }

    /// <summary>Those of the pose edges that join two parts of the route, grouped by the two.</summary>
    public IEnumerable<IGrouping<(int First, int Second), int>> BetweenParts(IEnumerable<int> edges)
    {
        return edges.GroupBy(PartsOf).Where(group => group.Key.First != group.Key.Second);

        (int First, int Second) PartsOf(int edge)
        {
            var (from, to) = Graph.Topology.PoseEdges[edge];
            return (Math.Min(Route.PartOf[from], Route.PartOf[to]), Math.Max(Route.PartOf[from], Route.PartOf[to]));
        }
    }

    /// <summary>It is made once for each selection, which must have settled.</summary>
    public Examination Examine(Selection selection)
    {
        if (!examined.TryGetValue(selection, out var found))
        {
            examined[selection] = found = new(this, selection);
        }

        return found;
    }

    /// <summary>The optimum of some measurements, from no guess; null if the solver fails.</summary>
    public IEstimate? Solve(BuiltInSolver plain, bool[] isKept)
    {
        var solved = plain.SolveAlone(Keeping(isKept));
        Count(solved);
        return solved.Answer;
    }

    public FactorGraph Keeping(bool[] isKept) => isKept.Contains(false) ? Graph.Keeping(isKept) : Graph;

    /// <summary>By measurement: flags that keep them all.</summary>
    public bool[] AllKept() => [.. Indices.Select(_ => true)];

    /// <summary>The same with each measurement's information multiplied by a positive weight.</summary>
    public DoubtedGraph Weighted(double[] weights) => new(Graph.Weighted(weights), Trust) { original = this };

    /// <inheritdoc cref="FactorGraph.WithTurnsWeighted"/>
    public DoubtedGraph WithTurnsWeighted(double weight) =>
        new(Graph.WithTurnsWeighted(weight), Trust) { original = this };

    public void Count(SolveResult more)
    {
        Work = more.After(Work);
        original?.Count(more);
    }

    private double LogNoiseOf(int index) => index < EdgeCount
        ? Edges.NoiseOf(index).Weigh(default, hasTurn: true)?.LogDeterminant ?? 0
        : Math.Log(Matrix3.Of(Graph.SightingAt(index - EdgeCount).Noise).Determinant);

    private double[] SumSteps()
    {
        var travelled = new double[Graph.PoseCount];
        foreach (var (pose, next) in Route.Parts.SelectMany(part => part.Zip(part.Skip(1))))
        {
            travelled[next] = travelled[pose] + Edges.MotionOf(Route.StepAfter[pose]).Position.Length;
        }

        return travelled;
    }

    private List<int> FindPlacedParts()
    {
        var ties = Graph.Ties.Where(tie => tie.Vertex.IsPose).GroupBy(tie => Route.PartOf[tie.Vertex.Index]);
        return [.. ties.Where(IsEnough).Select(part => part.Key)];

        bool IsEnough(IEnumerable<WorldTie<Pose3>> ofPart) =>
            ofPart.Count() >= Graph.PointSize || ofPart.Any(tie => tie.Information.Rank == Graph.PoseSize);
    }
}
