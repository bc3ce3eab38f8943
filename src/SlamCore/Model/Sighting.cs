using System.Runtime.CompilerServices;

namespace SlamBench.Model;

/// <summary>One measurement of a landmark from a pose, either range-bearing or Cartesian.</summary>
public readonly record struct Sighting
{
    // The two forms share storage: solvers stream through millions of these.
    private readonly double a, b, c, d, e;

    internal Sighting(int pose, int landmark, in RangeBearing z) =>
        (Pose, Landmark, IsRangeBearing, a, b, c, d) = (pose, landmark, true, z.Range, z.Bearing, z.RangeSigma, z.BearingSigma);

    internal Sighting(int pose, int landmark, in RelativePosition z) =>
        (Pose, Landmark, a, b, c, d, e) = (pose, landmark, z.Position.X, z.Position.Y, z.Information.XX, z.Information.XY, z.Information.YY);

    /// <summary>The index in <see cref="Dataset.PoseIds"/> of the observing pose.</summary>
    public int Pose { get; internal init; }

    /// <summary>The index in <see cref="Dataset.LandmarkIds"/> of the landmark.</summary>
    public int Landmark { get; internal init; }

    /// <summary>The measurement if it was made as range and bearing; otherwise null.</summary>
    public RangeBearing? RangeBearing => IsRangeBearing ? AsRangeBearing : null;

    /// <summary>The Cartesian measurement, or the smooth form of a range-bearing one.</summary>
    public RelativePosition Cartesian
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsRangeBearing ? AsRangeBearing.ToSmooth() : new(new(a, b), new(c, d, e));
    }

    internal bool IsRangeBearing { get; }

    internal RangeBearing AsRangeBearing => new(a, b, c, d);

    internal static int CompareValues(in Sighting x, in Sighting y) =>
        x.a != y.a ? x.a.CompareTo(y.a) : (x.b, x.c, x.d, x.e, x.IsRangeBearing).CompareTo((y.b, y.c, y.d, y.e, y.IsRangeBearing));
}
