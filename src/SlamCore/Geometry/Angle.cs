using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

internal static class Angle
{
    public const double Degree = Math.PI / 180;

    /// <summary>The same direction within [−π, π]. An angle already there keeps its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Wrap(double angle) =>
        Math.Abs(angle) <= Math.PI ? angle : angle - Math.Tau * Math.Round(angle / Math.Tau);

    /// <summary>atan2 of a vector. Residuals are nearly always small angles, where a series is exact to rounding and far cheaper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(Point2 v)
    {
        if (!(Math.Abs(v.Y) < 0.125 * v.X))
        {
            return Math.Atan2(v.Y, v.X);
        }

        double t = v.Y / v.X, t2 = t * t, t4 = t2 * t2;
        var low = -1.0 / 3 + t2 * (1.0 / 5) + t4 * (-1.0 / 7 + t2 * (1.0 / 9));
        var high = -1.0 / 11 + t2 * (1.0 / 13) + t4 * (-1.0 / 15 + t2 * (1.0 / 17));
        return t + t * t2 * (low + t4 * t4 * high);
    }
}
