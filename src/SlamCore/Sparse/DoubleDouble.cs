using System.Numerics;

namespace SlamBench.Sparse;

/// <summary>A number held as the sum of two doubles, which gives it about 31 digits.</summary>
internal readonly record struct DoubleDouble(double High, double Low)
    : IAdditionOperators<DoubleDouble, DoubleDouble, DoubleDouble>,
        IAdditionOperators<DoubleDouble, double, DoubleDouble>,
        IMultiplyOperators<DoubleDouble, double, DoubleDouble>
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var sum = Sum(a.High, b.High);
        return Sum(sum.High, sum.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator +(DoubleDouble a, double b) => a + (DoubleDouble)b;

    public static DoubleDouble operator *(DoubleDouble a, double b) => a * (DoubleDouble)b;

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var product = a.High * b.High;
        return Sum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + a.High * b.Low + a.Low * b.High);
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        var quotient = a.High / b.High;
        return Sum(quotient, (a - quotient * b).High / b.High);
    }

    /// <summary>The rounded sum, and exactly what the rounding lost.</summary>
    private static DoubleDouble Sum(double a, double b)
    {
        var sum = a + b;
        var fromB = sum - a;
        return new(sum, a - (sum - fromB) + (b - fromB));
    }
}
