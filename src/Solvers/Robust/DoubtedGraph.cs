using System.Runtime.CompilerServices;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// A graph whose inliers are to be found, with what all hypotheses need to know of it. Its other measurements are
/// taken as true: see <see cref="FalseFixes"/>.
/// </summary>
internal sealed class DoubtedGraph
{
    private readonly Dictionary<Selection, List<Innovation>> leftOut = new(ReferenceEqualityComparer.Instance);

    /// <summary>Shared with the graphs that are weighted from this one.</summary>
    private StrongBox<SolveResult> work = new(new(SolveStatus.Failed, null));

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

    /// <summary>By measurement: the log-determinant of its stated covariance.</summary>
    public double[] LogNoise => field ??= [.. Indices.Select(LogNoiseOf)];

    /// <inheritdoc cref="Solvers.Leaps.Of"/>
    public Dictionary<int, Pose3> Leaps => field ??= HasSwitches ? [] : Solvers.Leaps.Of(Graph, Route);

    /// <inheritdoc cref="Smoothness.ScaleOf"/>
    public double Roughness => field > 0 ? field : field = Smoothness.ScaleOf(this);

    public int EdgeCount => Graph.Topology.PoseEdges.Length;

    /// <summary>Of pose edges and then sightings.</summary>
    public IEnumerable<int> Indices => Enumerable.Range(0, Graph.Topology.EdgeAndSightingCount);

    /// <summary>Those that are doubted.</summary>
    public IEnumerable<int> Closures =>
        Enumerable.Range(0, EdgeCount).Where(index => !Route.IsStep[index] && IsDoubted(index));

    /// <summary>The steps and factorisations of all hypotheses so far.</summary>
    public SolveResult Work => work.Value!;

    public bool IsStep(int index) => index < EdgeCount && Route.IsStep[index];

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

    /// <summary>Every inlier of a settled selection, as if it had been left out. It is computed once.</summary>
    /// <param name="selection">The inliers.</param>
    /// <param name="fit">Their fit, if it is at hand.</param>
    public List<Innovation> LeftOutOf(Selection selection, Fit? fit = null)
    {
        if (!leftOut.TryGetValue(selection, out var all))
        {
            using var scope = Workspace.Open();
            leftOut[selection] = all = (fit ?? Fit.Of(this, selection))?.LeftOut(_ => true) ?? [];
        }

        return all;
    }

    /// <summary>The same with each measurement's information multiplied by a positive weight.</summary>
    public DoubtedGraph Weighted(double[] weights) => new(Graph.Weighted(weights), Trust) { work = work };

    public void Count(SolveResult more) => work.Value = more.After(Work);

    /// <summary>Rejects measurements, the worst first, but none that would leave a pose or a landmark adrift.</summary>
    /// <returns>Those that were rejected.</returns>
    public List<int> Reject(bool[] isKept, List<int> worstFirst)
    {
        using var scope = Workspace.Open();
        var topology = Graph.Topology;
        var joined = new DisjointSets(topology.PoseCount + topology.LandmarkCount);
        var isSighted = new bool[topology.LandmarkCount];
        foreach (var part in PlacedParts)
        {
            joined.Join(Route.Parts[PlacedParts[0]][0], Route.Parts[part][0]);
        }

        worstFirst.ForEach(index => isKept[index] = false);
        foreach (var index in Indices.Where(index => isKept[index]))
        {
            Connects(index);
        }

        foreach (var index in Enumerable.Reverse(worstFirst))
        {
            isKept[index] = Connects(index);
        }

        return worstFirst.FindAll(index => !isKept[index]);

        bool Connects(int index)
        {
            if (index < EdgeCount)
            {
                return joined.Join(topology.PoseEdges[index].From, topology.PoseEdges[index].To);
            }

            var (pose, landmark) = topology.Sightings[index - EdgeCount];
            var isFirst = !isSighted[landmark];
            isSighted[landmark] = true;
            return DoubtsSightings ? isFirst : joined.Join(pose, topology.PoseCount + landmark);
        }
    }

    private double LogNoiseOf(int index) => index < EdgeCount
        ? Matrix6.Of(Graph.NoiseOf(index)).Weigh(default, hasTurn: true)?.LogDeterminant ?? 0
        : Math.Log(Matrix3.Of(Graph.SightingAt(index - EdgeCount).Noise).Determinant);

    private List<int> FindPlacedParts()
    {
        var ties = Graph.Ties.Where(tie => tie.Vertex.IsPose).GroupBy(tie => Route.PartOf[tie.Vertex.Index]);
        return [.. ties.Where(IsEnough).Select(part => part.Key)];

        bool IsEnough(IEnumerable<WorldTie<Pose3>> ofPart) =>
            ofPart.Count() >= Graph.PointSize || ofPart.Any(tie => tie.Information.Rank == Graph.PoseSize);
    }
}
