namespace SlamBench.Model;

/// <summary>
/// Makes a graph's measurements again, of a truth, so that each one's error is a draw from its stated noise.
/// </summary>
internal interface IRedrawing
{
    /// <summary>In the order of the graph that is redrawn.</summary>
    IEstimate Truth { get; }

    /// <summary>The graph with that multiple of its noise, both drawn and stated.</summary>
    FactorGraph At(double level, Func<double> normal);
}

/// <summary>An <see cref="IRedrawing"/> over one space.</summary>
internal sealed class Redrawing<TPose, TPoint, TEdge, TSighting>(
    FactorGraph<TPose, TPoint, TEdge, TSighting> pattern, IEstimate<TPose, TPoint> truth) : IRedrawing
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    /// <summary>By measurement. They take an eigendecomposition each, which all runs share.</summary>
    private readonly Lazy<List<double[]>>[] deviations =
    [
        .. pattern.Parts.PoseEdges.Select(edge => new Lazy<List<double[]>>(() => edge.Information.Deviations())),
        .. pattern.Parts.Sightings.Select(seen => new Lazy<List<double[]>>(() => seen.Information.Deviations())),
        .. pattern.Others.Select(other => new Lazy<List<double[]>>(other.Information.Deviations)),
    ];

    private readonly Plane[] planes = pattern.Space.ValuesOf(truth, pattern).Planes.ToArray();

    public IEstimate Truth => truth;

    public FactorGraph At(double level, Func<double> normal)
    {
        var parts = pattern.Parts;
        var (poses, landmarks) = (truth.Poses, truth.Landmarks);

        // Each measurement takes the next deviations, so the three lists are drawn in the graph's order.
        var next = 0;
        var redrawn = parts with
        {
            PoseEdges = [.. parts.PoseEdges.Select(RedrawnEdge)],
            Sightings = [.. parts.Sightings.Select(RedrawnSighting)],
            Others = [.. parts.Others.Select(other => Redrawn(other, Noise()))],
            FixedPoses = [.. parts.FixedPoses.Select(pose => (pose.Index, poses[pose.Index]))],
            FixedLandmarks = [.. parts.FixedLandmarks.Select(landmark => (landmark.Index, landmarks[landmark.Index]))],
            GaugeHolds = [],
        };
        return pattern.Space.SortsAfterRedrawing
            ? pattern.BuilderOf(redrawn).Build(TrueValueOf)
            : Gauge.Hold(pattern.With(redrawn), TrueValueOf);

        TEdge RedrawnEdge(TEdge edge) => edge.Redrawn(poses[edge.Observer], poses[edge.Target], Noise());

        TSighting RedrawnSighting(TSighting sighting) =>
            sighting.Redrawn(poses[sighting.Observer], landmarks[sighting.Target], Noise());

        NoiseDraw Noise() => new(deviations[next++], level, normal);
    }

    private TPose TrueValueOf(VertexId pose) => truth.Poses[pattern.PoseIds.IndexOf(pose)];

    private Measurement Redrawn(Measurement other, NoiseDraw noise)
    {
        var kind = MeasurementKind<TPose, TPoint>.Of(other);
        var values = kind.Redrawn(other, truth.Values with { Planes = planes }, noise.Error(kind.Size));
        return new(kind, other.Vertices, values, other.Information.Scaled(noise.Weight));
    }
}
