using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SlamBench.Problems;

namespace SlamBench.Statistics;

/// <summary>
/// Intervals by resampling, for errors with a heavy tail, where Student's would reach below zero. They stay within the
/// range of the samples, and the same samples always give the same interval.
/// </summary>
internal static class Bootstrap
{
    private const int Resamples = 2000;

    /// <summary>The probability on each side of a 95% interval.</summary>
    private const double NominalTail = 0.025;

    /// <summary>The 95% percentile interval on the mean of one or more samples.</summary>
    public static Interval OfMean(double[] samples)
    {
        var count = samples.Length;
        var mean = samples.Average();
        if (count < 2)
        {
            return Interval.Around(mean, double.PositiveInfinity);
        }

        var stream = new NoiseStream(new StreamKey().With("bootstrap"));
        var means = new double[Resamples];
        foreach (ref var resampled in means.AsSpan())
        {
            for (var i = 0; i < count; i++)
            {
                resampled += samples[stream.Below(count)];
            }

            resampled /= count;
        }

        // Plain percentiles are too close together for few samples, so they are spread as Student's quantiles are.
        var quantile = StudentT.InvCDF(0, 1, count - 1, NominalTail);
        var tail = Normal.CDF(0, 1, Math.Sqrt(count / (count - 1.0)) * quantile);
        var low = Math.Min(means.Quantile(tail), mean);
        var high = Math.Max(means.Quantile(1 - tail), mean);
        return new(mean, low, high);
    }
}
