using System.Runtime.CompilerServices;

namespace SlamBench.Model;

/// <summary>A landmark's distance and direction from a pose, with independent noise on each.</summary>
/// <param name="Range">Metres. Noise can make a short range negative; it is kept as it is.</param>
/// <param name="Bearing">Radians, anticlockwise from the pose's heading.</param>
/// <param name="RangeSigma">The range's standard deviation.</param>
/// <param name="BearingSigma">The bearing's standard deviation.</param>
public readonly record struct RangeBearing(double Range, double Bearing, double RangeSigma, double BearingSigma)
{
    /// <summary>
    /// The smooth form: a point with deviation σ_r along the ray and σ_b √(r² + σ_r²) across it.
    /// Unlike the bearing error it neither wraps at ±π nor is singular where the landmark meets the pose.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RelativePosition ToSmooth()
    {
        var ray = Rotation2.FromAngle(Bearing);
        var along = RangeSigma * RangeSigma;
        var across = BearingSigma * BearingSigma * (Range * Range + along);
        return new(Range * ray.Direction, Symmetric2x2.FromAxes(ray, 1 / along, 1 / across));
    }
}
