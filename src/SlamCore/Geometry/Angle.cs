using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

internal static class Angle
{
    public const double Degree = Math.PI / 180;

    /// <summary>The same direction within [−π, π]. An angle already there keeps its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Wrap(double angle) =>
        Math.Abs(angle) <= Math.PI ? angle : angle - Math.Tau * Math.Round(angle / Math.Tau);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(Point2 v) => Elementary.Atan2(v.Y, v.X);
}
