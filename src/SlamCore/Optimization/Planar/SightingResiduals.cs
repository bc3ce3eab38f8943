using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SlamBench.LmGraphSlam;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Optimization;

/// <summary>
/// The residuals of four sightings, as a function of the pose's heading and the offset from pose to landmark.
/// </summary>
internal interface ISightingResidual<TSelf>
{
    /// <summary>Where the landmark was seen, in the pose's frame.</summary>
    Point2Wide Seen { get; }

    static abstract bool Takes(in Sighting sighting, SightingResidual residual);

    static abstract TSelf Of(in Sighting a, in Sighting b, in Sighting c, in Sighting d);

    Lanes Cost(in Rotation2Wide heading, in Point2Wide offset);

    /// <summary>JᵀWJ and JᵀWr, where J is the derivative by the landmark's position.</summary>
    void Linearize(in Rotation2Wide heading, in Point2Wide offset, out Symmetric2x2Wide weight, out Point2Wide pull);
}

/// <summary>Cartesian sightings, or range-bearing ones in their smooth form.</summary>
internal readonly struct CartesianResidual(in RelativePositionWide seen) : ISightingResidual<CartesianResidual>
{
    private readonly RelativePositionWide seen = seen;

    public Point2Wide Seen => seen.Position;

    public static bool Takes(in Sighting sighting, SightingResidual residual) =>
        !RangeBearingResidual.Takes(sighting, residual);

    public static CartesianResidual Of(in Sighting a, in Sighting b, in Sighting c, in Sighting d) =>
        new(RelativePositionWide.Of(a, b, c, d));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Cost(in Rotation2Wide heading, in Point2Wide offset) => seen.Cost(heading, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Linearize(
        in Rotation2Wide heading, in Point2Wide offset, out Symmetric2x2Wide weight, out Point2Wide pull)
    {
        weight = seen.Information.Rotated(heading);
        pull = weight.Times(offset - heading * seen.Position);
    }
}

/// <summary>
/// The errors in range and in bearing. The second wraps at ±π and is singular where landmark and pose meet.
/// </summary>
internal readonly struct RangeBearingResidual(in RangeBearingWide seen) : ISightingResidual<RangeBearingResidual>
{
    /// <summary>Keeps a landmark exactly on its pose from giving 0/0; such a term then has no gradient.</summary>
    private const double LeastSquaredRange = 1e-100;

    private readonly Rotation2Wide ray = seen.Ray;
    private readonly Lanes range = seen.Range;
    private readonly Lanes rangeWeight = Lanes.One / (seen.RangeSigma * seen.RangeSigma);
    private readonly Lanes bearingWeight = Lanes.One / (seen.BearingSigma * seen.BearingSigma);

    public Point2Wide Seen
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => range * new Point2Wide(ray.Cos, ray.Sin);
    }

    public static bool Takes(in Sighting sighting, SightingResidual residual) =>
        residual == SightingResidual.RangeBearing && sighting.IsRangeBearing;

    public static RangeBearingResidual Of(in Sighting a, in Sighting b, in Sighting c, in Sighting d) =>
        new(new(a.AsRangeBearing, b.AsRangeBearing, c.AsRangeBearing, d.AsRangeBearing));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Cost(in Rotation2Wide heading, in Point2Wide offset)
    {
        var bearingError = BearingError(heading, offset);
        var rangeError = Vector256.Sqrt(offset.Dot(offset)) - range;
        return rangeWeight * rangeError * rangeError + bearingWeight * bearingError * bearingError;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Linearize(
        in Rotation2Wide heading, in Point2Wide offset, out Symmetric2x2Wide weight, out Point2Wide pull)
    {
        var bearingError = BearingError(heading, offset);
        var distance = Vector256.Sqrt(offset.Dot(offset) + Vector256.Create(LeastSquaredRange));
        var reciprocal = Lanes.One / distance;
        var along = reciprocal * offset;
        weight = Symmetric2x2Wide.FromAxes(new(along.X, along.Y), rangeWeight, bearingWeight * reciprocal * reciprocal);
        pull = rangeWeight * (distance - range) * along
            + bearingWeight * bearingError * reciprocal * along.Perpendicular;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes BearingError(in Rotation2Wide heading, in Point2Wide offset) =>
        ElementaryWide.AngleOf((heading * ray).Inverse * offset);
}
