using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace SlamBench.Scoring;

/// <summary>An estimate with its confidence interval. One sample gives an infinite one.</summary>
internal readonly record struct Interval(double Value, double Low, double High)
{
    public bool IsBounded => double.IsFinite(High);

    public double HalfWidth => (High - Low) / 2;

    /// <summary>Student's interval on the mean of one or more samples.</summary>
    public static Interval OfMean(IReadOnlyCollection<double> samples, double confidence = 0.95) => Around(
        samples.Average(),
        samples.Count < 2
            ? double.PositiveInfinity
            : StudentT.InvCDF(0, 1, samples.Count - 1, (1 + confidence) / 2) * samples.StandardDeviation() / Math.Sqrt(samples.Count));

    public static Interval Around(double value, double halfWidth) => new(value, value - halfWidth, value + halfWidth);

    /// <summary>From logarithms back to ratios.</summary>
    public Interval Exp() => new(Math.Exp(Value), Math.Exp(Low), Math.Exp(High));
}
