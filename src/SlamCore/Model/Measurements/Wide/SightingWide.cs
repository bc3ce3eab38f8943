using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Model;

/// <summary>Four <see cref="RelativePosition"/> values; see <see cref="Wide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct RelativePositionWide(in Point2Wide position, in Symmetric2x2Wide information)
{
    public readonly Point2Wide Position = position;
    public readonly Symmetric2x2Wide Information = information;

    /// <summary>Each sighting's <see cref="Sighting.Cartesian"/>.</summary>
    public static RelativePositionWide Of(in Sighting a, in Sighting b, in Sighting c, in Sighting d)
    {
        if (a.IsRangeBearing && b.IsRangeBearing && c.IsRangeBearing && d.IsRangeBearing)
        {
            return new RangeBearingWide(a.AsRangeBearing, b.AsRangeBearing, c.AsRangeBearing, d.AsRangeBearing).ToSmooth();
        }

        var (p, q, r, s) = (a.Cartesian, b.Cartesian, c.Cartesian, d.Cartesian);
        return new(Pairs.Gather(p.Position, q.Position, r.Position, s.Position), new(p.Information, q.Information, r.Information, s.Information));
    }

    /// <summary>The weighted squared error, given the observer's heading and the offset from it to the landmark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Cost(in Rotation2Wide heading, in Point2Wide offset)
    {
        var error = heading.Inverse * offset - Position;
        return error.Dot(Information.Times(error));
    }
}

/// <summary>Four <see cref="RangeBearing"/> values; see <see cref="Wide"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct RangeBearingWide(in RangeBearing a, in RangeBearing b, in RangeBearing c, in RangeBearing d)
{
    public readonly Rotation2Wide Ray = ElementaryWide.SinCos(Vector256.Create(a.Bearing, b.Bearing, c.Bearing, d.Bearing));
    public readonly Lanes Range = Vector256.Create(a.Range, b.Range, c.Range, d.Range);
    public readonly Lanes RangeSigma = Vector256.Create(a.RangeSigma, b.RangeSigma, c.RangeSigma, d.RangeSigma);
    public readonly Lanes BearingSigma = Vector256.Create(a.BearingSigma, b.BearingSigma, c.BearingSigma, d.BearingSigma);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RelativePositionWide ToSmooth()
    {
        var along = RangeSigma * RangeSigma;
        var across = BearingSigma * BearingSigma * (Range * Range + along);
        return new(Range * new Point2Wide(Ray.Cos, Ray.Sin), Symmetric2x2Wide.FromAxes(Ray, Lanes.One / along, Lanes.One / across));
    }
}
