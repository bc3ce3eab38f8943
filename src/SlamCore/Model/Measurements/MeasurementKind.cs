using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// The shape of a kind of measurement. Reading, writing, sorting, renumbering and scaling need no more than this.
/// </summary>
/// <param name="space">Where it lives.</param>
/// <param name="vertices">The types of its one or two vertices.</param>
/// <param name="fields">The names of its values, with blanks between them.</param>
/// <param name="size">The length of its error. The rank of a measurement is that of its information.</param>
internal abstract class MeasurementKind(Space space, VertexType[] vertices, string fields, int size)
{
    private int? place;

    public Space Space => space;

    public IReadOnlyList<VertexType> Vertices => vertices;

    public IReadOnlyList<string> Fields { get; } = fields.Split(' ');

    public int Size => size;

    /// <summary>What a user calls one.</summary>
    public virtual string Noun => "prior";

    /// <summary>Its place in <see cref="MeasurementKinds"/>.</summary>
    public int Place => place ??= MeasurementKinds.PlaceOf(this);

    /// <summary>Whether, with the orientations given, its error is linear in the positions.</summary>
    public abstract bool IsLinearInPositions { get; }

    /// <summary>The finite values as a graph keeps them.</summary>
    /// <exception cref="InputException">They are not valid.</exception>
    public virtual ImmutableArray<double> Checked(ImmutableArray<double> values) => values;

    /// <summary>The degrees of freedom that it adds.</summary>
    public virtual int RankOf(Measurement measurement) => measurement.Information.Rank;

    /// <summary>
    /// For a kind that joins two poses or landmarks: some offset from the first to the second that it allows.
    /// </summary>
    /// <param name="measurement">Of this kind.</param>
    /// <param name="first">The orientation of its first vertex.</param>
    /// <param name="any">An offset, to supply whatever the measurement leaves open.</param>
    public virtual Point3 OffsetLike(Measurement measurement, Rotation3 first, Point3 any) => any;

    /// <summary>
    /// The information on the axes of the error, where those are not the axes on which a file states it.
    /// </summary>
    public virtual SymmetricMatrix WeightOf(Measurement measurement) => measurement.Information;

    /// <summary>Whether the certificate can take it.</summary>
    public abstract bool IsEdgeFromWorld(Measurement measurement);
}

/// <summary>A prior as a pose edge, or for a landmark as a sighting, from the world's origin.</summary>
internal sealed record WorldEdge<TPose>(Vertex Vertex, TPose Value, SymmetricMatrix Information);

/// <summary>
/// What a kind of measurement means. A kind is one file, and a line of <see cref="MeasurementKinds"/>.
/// </summary>
internal abstract class MeasurementKind<TPose, TPoint>(
    Space<TPose, TPoint> space, VertexType[] vertices, string fields, int size)
    : MeasurementKind(space, vertices, fields, size)
    where TPose : struct
    where TPoint : struct
{
    /// <summary>Writes the error, and those entries of its Jacobian that are not zero.</summary>
    public abstract void Evaluate(Measurement measurement, VertexValues<TPose, TPoint> at, Residual residual);

    /// <summary>The values whose error at the truth is the one given, on the axes of the stated information.</summary>
    public abstract ImmutableArray<double> Redrawn(
        Measurement measurement, VertexValues<TPose, TPoint> truth, double[] error);

    /// <summary>
    /// How it places the graph in the world; null if it does not, as a relative measurement does not.
    /// </summary>
    public virtual WorldTie<TPose>? TieOf(Measurement measurement, ImmutableArray<PlaneVertex> planes) => null;

    /// <summary>The pose edge or sighting from the origin that has the same chi2 at every state, if any.</summary>
    public virtual WorldEdge<TPose>? AsEdgeFromWorld(Measurement measurement) => null;

    public sealed override bool IsEdgeFromWorld(Measurement measurement) => AsEdgeFromWorld(measurement) is not null;

    /// <summary>Its share of chi2.</summary>
    public static double CostOf(Measurement measurement, VertexValues<TPose, TPoint> at)
    {
        var residual = new Residual(stackalloc double[Residual.Capacity]);
        Of(measurement).Evaluate(measurement, at, residual);
        return measurement.Weight.Quadratic(residual.Error);
    }

    public static MeasurementKind<TPose, TPoint> Of(Measurement measurement) =>
        (MeasurementKind<TPose, TPoint>)measurement.Kind;
}
