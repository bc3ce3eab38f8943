using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector256;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary><see cref="Elementary"/> and <see cref="Angle"/> for four values at once, to the bit. Rare arguments are left to those two.</summary>
internal static class ElementaryWide
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Wrap(Lanes angle) => LessThanOrEqualAll(Abs(angle), Create(Math.PI))
        ? angle
        : ConditionalSelect(LessThanOrEqual(Abs(angle), Create(Math.PI)), angle, angle - Math.Tau * Round(angle / Math.Tau));

    public static Rotation2Wide SinCos(Lanes angle)
    {
        if (!LessThanAll(Abs(angle), Create(Elementary.LargestAngle)))
        {
            return SinCosByLane(angle);
        }

        var quarters = Round(angle * (2 / Math.PI));
        var x = angle - quarters * Elementary.QuarterTurnHigh - quarters * Elementary.QuarterTurnLow;
        Lanes x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
        var sin = x + x * x2 * (Cubic(x2, x4, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0)
            + x8 * Cubic(x2, x4, -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0, 0));
        var cos = Lanes.One + x2 * (Cubic(x2, x4, -1 / 2.0, 1 / 24.0, -1 / 720.0, 1 / 40320.0)
            + x8 * Cubic(x2, x4, -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0, 1 / 20922789888000.0));

        // The cosine and the sine of a whole number of right angles are triangular waves.
        var quadrant = quarters - 4 * Floor(quarters * 0.25);
        Lanes turnCos = Abs(quadrant - Create(2.0)) - Lanes.One, turnSin = Lanes.One - Abs(quadrant - Lanes.One);
        return new(cos * turnCos - sin * turnSin, sin * turnCos + cos * turnSin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes AngleOf(in Point2Wide v) => LessThanAll(Abs(v.Y), Elementary.SeriesLimit * v.X) ? AtanSeries(v.Y / v.X) : Atan2Anywhere(v.Y, v.X);

    private static Lanes Atan2Anywhere(Lanes y, Lanes x)
    {
        var isSteep = GreaterThan(Abs(y), Abs(x));
        var slope = ConditionalSelect(isSteep, Abs(x), Abs(y)) / ConditionalSelect(isSteep, Abs(y), Abs(x));
        if (!GreaterThanAll(slope, Lanes.Zero))
        {
            return Create(Elementary.Atan2(y[0], x[0]), Elementary.Atan2(y[1], x[1]), Elementary.Atan2(y[2], x[2]), Elementary.Atan2(y[3], x[3]));
        }

        // Below the series' limit this rounds to zero, and what follows is the series alone.
        var quarters = Round(4 * slope);
        var nearest = Lanes.Zero;
        for (var k = 1; k <= 4; k++)
        {
            nearest |= Vector256.Equals(quarters, Create((double)k)) & Create(Elementary.QuarterSlopes[k]);
        }

        var angle = nearest + AtanSeries((slope - quarters * 0.25) / (Lanes.One + slope * quarters * 0.25));
        angle = ConditionalSelect(isSteep, Create(Math.PI / 2) - angle, angle);
        return CopySign(ConditionalSelect(LessThan(x, Lanes.Zero), Create(Math.PI) - angle, angle), y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes AtanSeries(Lanes t)
    {
        Lanes t2 = t * t, t4 = t2 * t2;
        return t + t * t2 * (Cubic(t2, t4, -1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9) + t4 * t4 * Cubic(t2, t4, -1.0 / 11, 1.0 / 13, -1.0 / 15, 1.0 / 17));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Cubic(Lanes x, Lanes square, double c0, double c1, double c2, double c3) => Create(c0) + x * c1 + square * (Create(c2) + x * c3);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Rotation2Wide SinCosByLane(Lanes angle) =>
        new(Pairs.Gather(Rotation2.FromAngle(angle[0]), Rotation2.FromAngle(angle[1]), Rotation2.FromAngle(angle[2]), Rotation2.FromAngle(angle[3])));
}
