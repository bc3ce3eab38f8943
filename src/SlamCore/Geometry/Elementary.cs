using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SlamBench.Geometry;

/// <summary>
/// Sine, cosine, arctangent and logarithm from plain IEEE arithmetic, good to a few units in the last place.
/// <see cref="Math"/> leaves them to the system's C library, whose last bit varies between platforms, and the
/// baseline solver is chaotic enough to turn that bit into a different failure.
/// </summary>
internal static class Elementary
{
    public const double SeriesLimit = 0.125, LargestAngle = 1e5;

    // π/2 in two parts. The first has so few bits that its multiples are exact.
    public const double QuarterTurnHigh = 1.5707963267341256, QuarterTurnLow = 6.077100506506192e-11;

    /// <summary>atan(k/4).</summary>
    public static ReadOnlySpan<double> QuarterSlopes =>
        [0, 0.24497866312686414, 0.4636476090008061, 0.6435011087932844, Math.PI / 4];

    /// <summary>The coefficients of atanh(s) / s in s², the highest power first.</summary>
    private static ReadOnlySpan<double> AtanhSeries =>
        [1 / 21.0, 1 / 19.0, 1 / 17.0, 1 / 15.0, 1 / 13.0, 1 / 11.0, 1 / 9.0, 1 / 7.0, 1 / 5.0, 1 / 3.0, 1];

    public static (double Sin, double Cos) SinCos(double angle)
    {
        if (!(Math.Abs(angle) < LargestAngle))
        {
            return Math.SinCos(angle);
        }

        var quarters = Math.Round(angle * (2 / Math.PI));
        var x = angle - quarters * QuarterTurnHigh - quarters * QuarterTurnLow;

        // The Taylor series of sine and cosine side by side. They are exact to rounding within ±π/4.
        var lead = Pair(x, 1);
        var x2 = Vector128.Create(x * x);
        var x4 = x2 * x2;
        var low = Pair(-1 / 6.0, -1 / 2.0) + x2 * Pair(1 / 120.0, 1 / 24.0)
            + x4 * (Pair(-1 / 5040.0, -1 / 720.0) + x2 * Pair(1 / 362880.0, 1 / 40320.0));
        var high = Pair(-1 / 39916800.0, -1 / 3628800.0) + x2 * Pair(1 / 6227020800.0, 1 / 479001600.0)
            + x4 * (Pair(-1 / 1307674368000.0, -1 / 87178291200.0) + x2 * Pair(0, 1 / 20922789888000.0));
        var both = lead + lead * x2 * (low + x4 * x4 * high);
        double sin = both[0], cos = both[1];

        // The quadrant turns the result by 0, 1, 2 or 3 right angles, here without a branch.
        ReadOnlySpan<double> turn = [0, 1, 0, -1, 0];
        var quadrant = double.ConvertToIntegerNative<int>(quarters) & 3;
        return (sin * turn[quadrant + 1] + cos * turn[quadrant], cos * turn[quadrant + 1] - sin * turn[quadrant]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<double> Pair(double forSine, double forCosine) => Vector128.Create(forSine, forCosine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Atan2(double y, double x) =>
        Math.Abs(y) < SeriesLimit * x ? AtanSeries(y / x) : Atan2Anywhere(y, x);

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    public static double Log(double value)
    {
        const double LogOfTwo = 0.6931471805599453;
        var exponent = Math.ILogB(value * Math.Sqrt(2));
        var mantissa = Math.ScaleB(value, -exponent);

        // log(mantissa) = 2 atanh(s).
        var s = (mantissa - 1) / (mantissa + 1);
        var s2 = s * s;
        var series = 0.0;
        foreach (var coefficient in AtanhSeries)
        {
            series = series * s2 + coefficient;
        }

        return exponent * LogOfTwo + 2 * s * series;
    }

    private static double Atan2Anywhere(double y, double x)
    {
        double small = Math.Min(Math.Abs(x), Math.Abs(y)), large = Math.Max(Math.Abs(x), Math.Abs(y));
        if (large == 0 || !double.IsFinite(large))
        {
            return Math.Atan2(y, x);
        }

        var slope = small / large;
        var quarters = Math.Round(4 * slope);
        var angle = QuarterSlopes[(int)quarters] + AtanSeries((slope - quarters / 4) / (1 + slope * quarters / 4));
        angle = Math.Abs(y) > Math.Abs(x) ? Math.PI / 2 - angle : angle;
        return Math.CopySign(x < 0 ? Math.PI - angle : angle, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double AtanSeries(double t)
    {
        double t2 = t * t, t4 = t2 * t2;
        var low = -1.0 / 3 + t2 * (1.0 / 5) + t4 * (-1.0 / 7 + t2 * (1.0 / 9));
        var high = -1.0 / 11 + t2 * (1.0 / 13) + t4 * (-1.0 / 15 + t2 * (1.0 / 17));
        return t + t * t2 * (low + t4 * t4 * high);
    }
}
