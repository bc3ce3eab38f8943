using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>What a line does with the id of a sensor offset, which follows its other ids.</summary>
internal enum OffsetUse
{
    /// <summary>It has none.</summary>
    None,

    /// <summary>Its writer's own error ignores the offset.</summary>
    Ignored,

    /// <summary>The offset's pose is the last seven of the measurement's values.</summary>
    Applied,
}

/// <summary>
/// One way to write a kind of measurement in a file: the tag, its ids, its values, and then its information.
/// </summary>
/// <param name="Tag">The first word of the line. Where rows share one, the types of the vertices decide.</param>
/// <param name="Kind">What the line holds.</param>
/// <param name="Leading">If the line has only so many of the first values and axes, and the rest are zero.</param>
/// <param name="Offset">Whether the line names a sensor offset.</param>
internal sealed record TaggedKind(string Tag, MeasurementKind Kind, int? Leading = null, OffsetUse Offset = default)
{
    public int ValueCount =>
        Leading ?? Kind.Fields.Count - (Offset == OffsetUse.Applied ? SpatialPosePrior.PoseNumbers : 0);

    public int Size => Leading ?? Kind.Size;

    /// <summary>Whether such a line loses nothing of the measurement.</summary>
    public bool CanHold(Measurement measurement) =>
        measurement.Kind == Kind
        && (Leading is null || measurement.Values.Skip(ValueCount).All(value => value == 0))
        && measurement.Information.IsZeroBeyond(Size);
}

/// <summary>The table of tags, for reading and for writing.</summary>
internal static class MeasurementKinds
{
    /// <summary>
    /// A graph keeps its measurements in this order of kinds, and stored baselines rest on it: add at the end.
    /// A measurement is written by the first row that can hold it, so g2o's own tags come first.
    /// </summary>
    public static ImmutableArray<TaggedKind> All { get; } =
    [
        new("EDGE_PRIOR_SE2_XY", PlanarPosePrior.Kind, Leading: 2),
        new("EDGE_PRIOR_SE2", PlanarPosePrior.Kind),
        new("EDGE_PRIOR_XY", PlanarLandmarkPrior.Kind),
        new("EDGE_SE3_PRIOR", SpatialPosePrior.Kind, Offset: OffsetUse.Applied),
        new("EDGE_POINTXYZ_PRIOR", SpatialPositionPrior.OfLandmark),
        new("EDGE_SE3_XYZ_PRIOR", SpatialPositionPrior.OfPose, Offset: OffsetUse.Ignored),
        new("EDGE_POINTXYZ_PRIOR", SpatialPositionPrior.OfPose),
        new("EDGE_SE3_PRIORXYZ", SpatialPositionPrior.OfPose),
        new("EDGE_SE3_PRIORXY", SpatialPositionPrior.OfPose, Leading: 2),
        new("EDGE_SE3_PRIORVEC", DirectionPrior.Kind),
        new("EDGE_SE3_PRIORQUAT", OrientationPrior.Kind),
        new("EDGE_SE3_PLANE", PlaneSighting.Kind),
        new("EDGE_BEARING_SE2_XY", PlanarBearing.Kind),
        new("EDGE_RANGE_SE2_SE2", Space.Planar.Ranges.BetweenPoses),
        new("EDGE_RANGE_SE2_XY", Space.Planar.Ranges.ToLandmark),
        new("EDGE_RANGE_XY_XY", Space.Planar.Ranges.BetweenLandmarks),
        new("EDGE_RANGE_SE3_SE3", Space.Spatial.Ranges.BetweenPoses),
        new("EDGE_RANGE_SE3_XYZ", Space.Spatial.Ranges.ToLandmark),
        new("EDGE_RANGE_XYZ_XYZ", Space.Spatial.Ranges.BetweenLandmarks),
    ];

    public static TaggedKind? Find(string tag) => All.FirstOrDefault(row => row.Tag == tag);

    /// <summary>The first row that can hold the measurement.</summary>
    public static TaggedKind RowOf(Measurement measurement) => All.First(row => row.CanHold(measurement));

    /// <summary>For messages, such as "3 priors and 1 range".</summary>
    public static string Count(IEnumerable<Measurement> measurements) => string.Join(
        " and ",
        measurements.CountBy(measurement => measurement.Kind.Noun)
            .Select(noun => FormattableString.Invariant($"{noun.Value} {noun.Key}{(noun.Value == 1 ? "" : "s")}")));

    /// <summary>Where a kind first stands in the table. One that has no tag comes last.</summary>
    public static int PlaceOf(MeasurementKind kind) => All.TakeWhile(row => row.Kind != kind).Count();
}
