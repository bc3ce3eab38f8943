using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace SlamBench.Statistics;

/// <summary>An estimate with its confidence interval. One sample gives an infinite one.</summary>
internal readonly record struct Interval(double Value, double Low, double High)
{
    public const double UsualConfidence = 0.95;

    /// <summary>The half-width of a normal 99% interval, in standard deviations.</summary>
    public const double Z99 = 2.576;

    /// <summary>Not computed from <see cref="UsualConfidence"/>, which would round differently.</summary>
    private const double UsualSignificance = 0.05;

    public bool IsBounded => double.IsFinite(High);

    public double HalfWidth => (High - Low) / 2;

    /// <summary>Student's interval on the mean of one or more samples.</summary>
    public static Interval OfMean(IReadOnlyCollection<double> samples, double confidence = UsualConfidence)
    {
        var mean = samples.Average();
        if (samples.Count < 2)
        {
            return Around(mean, double.PositiveInfinity);
        }

        var quantile = StudentQuantile(samples.Count - 1, confidence);
        return Around(mean, quantile * samples.StandardDeviation() / Math.Sqrt(samples.Count));
    }

    /// <summary>
    /// Tukey and McLaughlin's interval on the mean of the middle 60% of the samples, which a few wild ones cannot
    /// widen.
    /// </summary>
    public static Interval OfTrimmedMean(IReadOnlyCollection<double> samples, double confidence = UsualConfidence)
    {
        double[] sorted = [.. samples.Order()];
        var trimmedPerSide = sorted.Length / 5;
        var middle = sorted[trimmedPerSide..^trimmedPerSide];
        if (middle.Length < 2)
        {
            return OfMean(middle);
        }

        var winsorised = sorted.Select(sample => Math.Clamp(sample, middle[0], middle[^1]));
        var error = Math.Sqrt(winsorised.Variance() * (sorted.Length - 1) / middle.Length / (middle.Length - 1));
        return Around(middle.Average(), StudentQuantile(middle.Length - 1, confidence) * error);
    }

    /// <summary>The confidence for each of several intervals, so that all hold at once with the usual one.</summary>
    public static double BonferroniConfidence(int intervals) => 1 - UsualSignificance / intervals;

    public static Interval Around(double value, double halfWidth) => new(value, value - halfWidth, value + halfWidth);

    /// <summary>From logarithms back to ratios.</summary>
    public Interval Exp() => new(Math.Exp(Value), Math.Exp(Low), Math.Exp(High));

    private static double StudentQuantile(int degreesOfFreedom, double confidence) =>
        StudentT.InvCDF(0, 1, degreesOfFreedom, (1 + confidence) / 2);
}
