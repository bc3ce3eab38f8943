namespace SlamBench.Geometry;

/// <summary>A small rigid motion in space, or a force and a torque.</summary>
internal readonly record struct Vector6(Point3 Shift, Point3 Turn)
{
    public double this[int axis] => axis < 3 ? Shift[axis] : Turn[axis - 3];

    public static Vector6 operator -(in Vector6 a, in Vector6 b) => new(a.Shift - b.Shift, a.Turn - b.Turn);

    public static Vector6 operator *(double scale, in Vector6 a) => new(scale * a.Shift, scale * a.Turn);

    /// <summary>With the values on the given axes, and zero on the rest.</summary>
    public static Vector6 OnAxes(ReadOnlySpan<int> axes, ReadOnlySpan<double> values)
    {
        Span<double> all = stackalloc double[6];
        for (var i = 0; i < axes.Length; i++)
        {
            all[axes[i]] = values[i];
        }

        return new(new(all[0], all[1], all[2]), new(all[3], all[4], all[5]));
    }

    public double Dot(in Vector6 other) => Shift.Dot(other.Shift) + Turn.Dot(other.Turn);
}
