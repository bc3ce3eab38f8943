using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>The plane or 3D space: what supplies a graph with its poses, its points and their algebra.</summary>
internal abstract class Space
{
    /// <summary>Three of position and three of turn. Code that serves both spaces works on these axes.</summary>
    public const int AxesInSpace = 6;

    public static PlanarSpace Planar { get; } = new();

    public static SpatialSpace Spatial { get; } = new();

    /// <summary>Where each unknown of a pose lies among x, y, z and the turns about them.</summary>
    public abstract ImmutableArray<int> Axes { get; }

    /// <summary>The unknowns of a point, which are also the first of a pose.</summary>
    public abstract int PointSize { get; }

    /// <summary>The weight by which the gauge is held. Its inverse must be negligible as a variance.</summary>
    public abstract double GaugeStiffness { get; }

    public int PoseSize => Axes.Length;

    public bool IsSpatial => this == Spatial;

    public int SizeOf(VertexType type) => type == VertexType.Pose ? PoseSize : PointSize;

    /// <summary>An estimate in this space, of values that are given in 3D.</summary>
    public abstract IEstimate Project(Estimate3 values);
}

/// <summary>A space with its types of pose and point.</summary>
internal abstract class Space<TPose, TPoint> : Space
    where TPose : struct
    where TPoint : struct
{
    private Ranges<TPose, TPoint>? ranges;

    public abstract TPose Identity { get; }

    /// <summary>The pose at a point, facing along x.</summary>
    public abstract TPose PoseAt(TPoint point);

    public Ranges<TPose, TPoint> Ranges => LazyInitializer.EnsureInitialized(ref ranges, () => new(this));

    public abstract Pose3 Lift(TPose pose);

    /// <summary>The pose of this space that lies under one in 3D.</summary>
    public abstract TPose Project(Pose3 pose);

    public abstract TPoint Project(Point3 point);

    /// <summary>Of a pose or a landmark, lifted into 3D.</summary>
    public abstract Point3 PositionOf(Vertex vertex, VertexValues<TPose, TPoint> at);

    /// <summary>An estimate's values in a graph's order, with the graph's planes.</summary>
    public virtual VertexValues<TPose, TPoint> ValuesOf(IEstimate estimate, FactorGraph graph) =>
        Arrange(estimate, graph.Topology).Values;

    /// <summary>The measurement that holds some axes of a pose at a value.</summary>
    /// <param name="pose">Its index.</param>
    /// <param name="value">Where it is held.</param>
    /// <param name="held">The projection onto the held directions, on the world's axes.</param>
    public abstract Measurement Hold(int pose, TPose value, SymmetricMatrix held);

    public abstract IEstimate<TPose, TPoint> EstimateOf(
        ImmutableArray<VertexId> poseIds,
        ImmutableArray<TPose> poses,
        ImmutableArray<VertexId> landmarkIds,
        ImmutableArray<TPoint> landmarks);

    /// <summary>An estimate of this space in the order of a graph, fit to be scored.</summary>
    /// <exception cref="InputException">It lacks a vertex of the graph, or has a rotation that is none.</exception>
    public abstract IEstimate<TPose, TPoint> Arrange(IEstimate estimate, Topology topology);
}

/// <summary>A space with its two kinds of measurement that have tuned loops.</summary>
internal abstract class Space<TPose, TPoint, TEdge, TSighting> : Space<TPose, TPoint>
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    /// <summary>
    /// Whether a graph is sorted again when its noise has been redrawn. Either would do, but outliers are then drawn
    /// by index, so stored baselines rest on it.
    /// </summary>
    public abstract bool SortsAfterRedrawing { get; }

    /// <summary>The public type that stands for a graph.</summary>
    public abstract object FaceOf(FactorGraph<TPose, TPoint, TEdge, TSighting> graph);

    public abstract IEstimate DeadReckoningOf(FactorGraph graph);

    /// <summary>The chi2 of each pose edge and then each sighting.</summary>
    public abstract void WriteTerms(
        ReadOnlySpan<TEdge> edges,
        ReadOnlySpan<TSighting> sightings,
        VertexValues<TPose, TPoint> at,
        Span<double> terms);
}
