using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>A false pose edge, with the information of the true edge <paramref name="Like"/>.</summary>
internal readonly record struct FalseClosure(int From, int To, Pose3 Motion, int Like);

/// <summary>A vertex that a solver must not move, or not in some directions.</summary>
/// <param name="Vertex">Which.</param>
/// <param name="Value">Where it is held, lifted into space.</param>
/// <param name="Directions">The projection onto what is held, over a pose's unknowns; null if all of it is.</param>
internal sealed record HeldVertex(Vertex Vertex, Pose3 Value, SymmetricMatrix? Directions);

/// <summary>
/// A graph in either space, as the code that serves both sees it. <see cref="Dataset"/> and <see cref="Dataset3"/> are
/// its public faces, and convert to it. Measurements are numbered as in its <see cref="Model.Topology"/>.
/// </summary>
internal abstract class FactorGraph
{
    public abstract Space Space { get; }

    public abstract Topology Topology { get; }

    /// <summary>Its <see cref="Dataset"/> or <see cref="Dataset3"/>.</summary>
    public abstract object Face { get; }

    /// <summary>The measurements that are neither pose edges nor sightings.</summary>
    public abstract ImmutableArray<Measurement> Others { get; }

    /// <summary>
    /// Those, and the stiff priors that hold the gauge. The latter cost nothing at a minimum and are no part of chi2.
    /// </summary>
    public abstract ImmutableArray<Measurement> OthersAndHolds { get; }

    /// <summary>
    /// One piece with a fixed pose, and only pose edges and sightings, of full rank: what any seed takes.
    /// </summary>
    public abstract bool IsPlain { get; }

    public abstract IEnumerable<HeldVertex> Held { get; }

    /// <summary>
    /// The fixed vertices and the priors, lifted into space. Their information stays on this space's axes.
    /// </summary>
    public abstract IEnumerable<WorldTie<Pose3>> Ties { get; }

    /// <summary>Of each measurement, in order. They are made as they are read.</summary>
    public abstract IEnumerable<SymmetricMatrix> Informations { get; }

    /// <summary>
    /// A chi2 that is as good as zero: that of errors of 10 µm in the weakest measurement's information, and 1e-6 at
    /// most. It scales with the information, so that overstated noise makes no real error negligible.
    /// </summary>
    public double NegligibleChi2
    {
        get
        {
            var traces = Informations.Select(matrix => matrix.TraceOf(0, matrix.Size));
            return field > 0 ? field : field = Math.Min(1e-10 * Topology.MeasurementCount * traces.Min(), 1e-6);
        }
    }

    /// <summary>How many pose edges and sightings are exact copies of another.</summary>
    public abstract int Repeats { get; }

    /// <summary>How many pose edges and sightings have information that is singular.</summary>
    public abstract int SingularRelatives { get; }

    /// <summary>The measured numbers less the unknown ones.</summary>
    public abstract int DegreesOfFreedom { get; }

    public ImmutableArray<VertexId> PoseIds => Topology.PoseIds;

    public ImmutableArray<VertexId> LandmarkIds => Topology.LandmarkIds;

    public int PoseCount => Topology.PoseCount;

    public int LandmarkCount => Topology.LandmarkCount;

    public int PoseSize => Space.PoseSize;

    public int PointSize => Space.PointSize;

    public bool HasSwitchableEdges => Enumerable.Range(0, Topology.PoseEdges.Length).Any(IsSwitchable);

    public bool IsSpatial => Space.IsSpatial;

    public static implicit operator FactorGraph(Dataset dataset) => dataset.Graph;

    public static implicit operator FactorGraph(Dataset3 dataset) => dataset.Graph;

    public static explicit operator Dataset(FactorGraph graph) => (Dataset)graph.Face;

    public static explicit operator Dataset3(FactorGraph graph) => (Dataset3)graph.Face;

    /// <summary>What a pose edge measured.</summary>
    public abstract Pose3 MotionOf(int edge);

    /// <summary>The same, in the direction that starts at one of its poses.</summary>
    public Pose3 MotionFrom(int edge, int pose) =>
        Topology.PoseEdges[edge].From == pose ? MotionOf(edge) : MotionOf(edge).Inverse();

    /// <summary>
    /// The covariance of a pose edge's error, in metres and radians. Planar data has 1 on the axes that it lacks.
    /// </summary>
    public abstract Symmetric6x6 NoiseOf(int edge);

    /// <summary>What a sighting measured, and its covariance, likewise.</summary>
    public abstract (Point3 Position, Symmetric3x3 Noise) SightingAt(int index);

    /// <exception cref="InputException">The estimate lacks a vertex.</exception>
    public double Chi2(IEstimate estimate)
    {
        using var scope = Workspace.Open();
        var terms = Workspace.Take<double>(Topology.MeasurementCount);
        WriteTerms(estimate, terms.Span);
        var sum = 0.0;
        foreach (var term in terms)
        {
            sum += term;
        }

        return sum;
    }

    /// <summary>Each measurement's share of chi2.</summary>
    public double[] Terms(IEstimate estimate)
    {
        var terms = new double[Topology.MeasurementCount];
        WriteTerms(estimate, terms);
        return terms;
    }

    /// <summary>The estimate in this graph's order, with the fixed vertices at their given values.</summary>
    public abstract IEstimate Pinned(IEstimate estimate);

    /// <summary>Whether its writer marked a pose edge as doubtful, as Vertigo's switchable constraints are.</summary>
    public abstract bool IsSwitchable(int edge);

    /// <summary>The estimate that odometry gives. Ranges and bearings only place what it leaves unplaced.</summary>
    public abstract IEstimate DeadReckoning();

    /// <inheritdoc cref="Bodies.Assemble"/>
    public abstract IEstimate BodyByBody(Func<FactorGraph, IEstimate> method);

    public abstract BodyPlacer PlacerAt(IEstimate estimate);

    /// <summary>Hands over the error and Jacobian of each of the <see cref="Others"/> with its index.</summary>
    public abstract void Evaluate(IEstimate estimate, Action<int, Residual> use);

    /// <summary>
    /// The given values, with dead reckoning for poses and first sightings for landmarks that have none.
    /// </summary>
    public abstract IEstimate Complete(IEstimate? given);

    /// <summary>
    /// The same vertices with only some of the measurements, which must still hold it together. Any that lie beyond
    /// the end of the flags are kept.
    /// </summary>
    public abstract FactorGraph Keeping(bool[] isKept);

    /// <summary>The same, by the numbers of those that are left out.</summary>
    public FactorGraph Without(IEnumerable<int> measurements)
    {
        var isKept = new bool[Topology.MeasurementCount];
        Array.Fill(isKept, true);
        foreach (var index in measurements)
        {
            isKept[index] = false;
        }

        return Keeping(isKept);
    }

    /// <summary>
    /// The same measurements, with a very little information on any axis where an edge or a sighting has none.
    /// </summary>
    public abstract FactorGraph WithInvertibleInformation();

    /// <summary>
    /// The same with each measurement's information times a weight, as far as there are weights. A zero leaves a pose
    /// edge or a sighting out.
    /// </summary>
    public abstract FactorGraph Weighted(double[] weights);

    /// <summary>The same with each pose edge's information on its turn times a weight. Correlations stay.</summary>
    public abstract FactorGraph WithTurnsWeighted(double weight);

    /// <summary>The same, as if a pose edge had measured another motion.</summary>
    public abstract FactorGraph WithMotion(int edge, Pose3 motion);

    /// <summary>The same measurements, with nothing held.</summary>
    public abstract FactorGraph Released();

    /// <summary>The same measurements under other ids.</summary>
    public abstract FactorGraph Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds);

    /// <summary>Makes the graph again at any level of noise, as often as it is asked, around a truth.</summary>
    public abstract IRedrawing RedrawingAround(IEstimate truth);

    /// <summary>The graph with outliers, sorted like any other so that their places give nothing away.</summary>
    /// <param name="closures">What to add.</param>
    /// <param name="claimed">The landmark that each sighting is now of.</param>
    /// <param name="removed">The pose edges to leave out.</param>
    /// <returns>Also which of its pose edges and sightings are false.</returns>
    public abstract (FactorGraph Graph, bool[] IsFalse) WithOutliers(
        IReadOnlyList<FalseClosure> closures, int[] claimed, IReadOnlyList<int>? removed = null);

    protected abstract void WriteTerms(IEstimate estimate, Span<double> terms);
}
