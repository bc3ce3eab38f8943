namespace SlamBench.Solvers;

/// <summary>
/// How a front end's near misses are spread, as learnt from those that a selection has rejected. Against a match
/// between random places, a closure that is a metre wrong still looks true. Against this it does not.
/// </summary>
/// <param name="LogShare">The log of their share of all outliers.</param>
/// <param name="Spread">The covariance that they add to a closure's error.</param>
/// <param name="Shortest">The shift that only a few of them are shorter than.</param>
/// <param name="LogShorter">The log of the share of those few.</param>
internal sealed record NearMissModel(double LogShare, Matrix6 Spread, double Shortest, double LogShorter)
{
    /// <summary>The share that counts as a few.</summary>
    private const double Few = 0.05;

    /// <summary>An error is surely short if it stays so with this many standard deviations added.</summary>
    private const double Deviations = 2;

    /// <summary>Fewer say too little of the spread.</summary>
    private const int LeastCount = 3;

    /// <summary>Of all closures. A rarer kind would not change the odds of any other.</summary>
    private const double LeastShareOfAll = 0.01;

    /// <summary>Some matches between random places land nearby, but well under this share of them.</summary>
    private const double LeastShare = 0.1;

    /// <summary>
    /// Their median chi2 for each axis, as a multiple of the inliers'. Below it they are the long tail of true noise.
    /// </summary>
    private const double LeastMisfit = 10;

    /// <summary>Null if the rejected closures show no such kind of outlier.</summary>
    public static NearMissModel? Learn(DoubtedGraph doubted, Selection selection)
    {
        var graph = doubted.Graph;
        var estimate = selection.InSpace;
        var model = doubted.Examine(selection).Model;
        var rejected = doubted.Closures.Where(index => !selection.IsKept[index])
            .Select(index => Comparison.Of(doubted, estimate, index))
            .ToList();
        var near = rejected.FindAll(one => !model.IsGross(one.Error));
        var misfit = Quantiles.Median(near.Select(one => one.Noise.Weigh(one.Error, hasTurn: true)?.Distance ?? 0));
        var leastCount = Math.Max(LeastShare * rejected.Count, LeastShareOfAll * doubted.Closures.Length);
        if (near.Count < Math.Max(LeastCount, leastCount)
            || misfit < LeastMisfit * graph.PoseSize * selection.Fit!.NoiseScale)
        {
            return null;
        }

        var shift = Quantiles.Median(near.Select(one => one.Error.Shift.LengthSquared)) / graph.PointSize;
        var turn = Quantiles.Median(near.Select(one => one.Error.Turn.LengthSquared))
            / (graph.PoseSize - graph.PointSize);
        var offPlane = graph.IsSpatial ? 1 : 0;
        var spread = new Symmetric6x6(
            Symmetric3x3.Diagonal(shift, shift, offPlane * shift),
            Symmetric3x3.Diagonal(offPlane * turn, offPlane * turn, turn));
        var shortest = Quantiles.Of(near.Select(one => one.Error.Shift.Length), Few);
        var shorter = Math.Max(Few, 1.0 / (near.Count + 1));
        return new(Math.Log((double)near.Count / rejected.Count), Matrix6.Of(spread), shortest, Math.Log(shorter));
    }

    /// <summary>The log of the density of a closure's innovation, if it is an outlier and a near miss.</summary>
    /// <param name="innovation">What the rest of the graph predicts, less the closure.</param>
    /// <param name="covariance">Of that, if the closure were true and the noise as stated.</param>
    /// <param name="scale">The true variances as a multiple of the stated ones.</param>
    /// <param name="graph">Whose closure it is.</param>
    public double LogDensity(in Vector6 innovation, in Matrix6 covariance, double scale, FactorGraph graph)
    {
        if ((covariance + 1 / scale * Spread).Weigh(innovation, hasTurn: true) is not var (distance, logSpread))
        {
            return double.NegativeInfinity;
        }

        // A Gaussian peaks at zero, where near misses are rare. It would take the long tail of true noise for them.
        var longest = innovation.Shift.Length + Deviations * Math.Sqrt(scale * covariance.ShiftTrace(graph.IsSpatial));
        var logShare = longest < Shortest ? LogShare + LogShorter : LogShare;
        return logShare - (distance / scale + logSpread + graph.PoseSize * Math.Log(Math.Tau * scale)) / 2;
    }
}
