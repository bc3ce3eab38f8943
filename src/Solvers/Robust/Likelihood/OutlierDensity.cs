namespace SlamBench.Solvers;

/// <summary>
/// How likely the errors of the rejected measurements are. An outlier either matches two random places, or is a near
/// miss: an error in any direction, whose length is spread evenly in its logarithm.
/// </summary>
internal static class OutlierDensity
{
    /// <summary>
    /// The range of that logarithm where nothing is known of it, about 3000 to 1, and where most is known.
    /// </summary>
    private const double WidestLogRange = 8, NarrowestLogRange = 2;

    /// <summary>The range is taken from the outliers themselves, as so many of their standard deviations.</summary>
    private const double DeviationsInRange = 4;

    /// <summary>The widest range counts as much as this many outliers.</summary>
    private const double WeightOfWidest = 3;

    /// <summary>The shares of near misses among the outliers that are tried.</summary>
    private static readonly double[] Shares = [0.1, 0.5, 0.9];

    /// <param name="doubted">The graph.</param>
    /// <param name="selection">One that has settled.</param>
    /// <param name="model">Of matches between random places.</param>
    /// <param name="followers">See <see cref="RejectedRuns.LogDensitiesOf"/>.</param>
    public static double LogOf(
        DoubtedGraph doubted, Selection selection, OutlierModel model, Dictionary<int, double> followers)
    {
        var graph = doubted.Graph;
        var estimate = selection.InSpace;
        var scale = selection.Fit!.NoiseScale;
        var misses = doubted.Indices.Where(index => !selection.IsKept[index]).Select(MissOf).ToList();
        var separate = misses.FindAll(miss => !followers.ContainsKey(miss.Index));
        var shiftRange = RangeOf(separate.ConvertAll(miss => miss.LogShift));
        var turnRange = RangeOf([.. separate.Select(miss => miss.LogTurn).OfType<double>()]);
        var densities = misses.ConvertAll(miss => (
            AsMiss: Math.Exp(LogDensityOf(miss)),
            AtRandom: Math.Exp(-model.LogVolumeOf(miss.Index)),
            LogAsFollower: followers.GetValueOrDefault(miss.Index, double.NegativeInfinity)));

        // A closure can belong to a run through a later one alone. Those before it then predict nothing of it.
        return Shares.Max(share => densities.Sum(
            one => Math.Max(Math.Log(share * one.AsMiss + (1 - share) * one.AtRandom), one.LogAsFollower)));

        // No error counts as shorter than the measurement's own noise.
        Miss MissOf(int index)
        {
            var (_, _, _, error, noise) = Comparison.Of(doubted, estimate, index);
            var turnVariance = graph.IsSpatial ? noise.TurnTurn.Trace : noise.TurnTurn.Z.Z;
            var logTurn = index < doubted.EdgeCount ? LogLength(error.Turn, turnVariance) : (double?)null;
            return new(index, LogLength(error.Shift, noise.ShiftTrace(graph.IsSpatial)), logTurn);
        }

        double LogLength(Point3 error, double variance) => Math.Log(error.LengthSquared + scale * variance) / 2;

        double LogDensityOf(Miss miss) => LogDensity(miss.LogShift, graph.PointSize, shiftRange)
            + (miss.LogTurn is { } logTurn ? LogDensity(logTurn, graph.PoseSize - graph.PointSize, turnRange) : 0);
    }

    private static double LogDensity(double logLength, int axes, double logRange)
    {
        var unitSphere = axes switch
        {
            1 => 2,
            2 => Math.Tau,
            _ => 2 * Math.Tau,
        };
        return -Math.Log(unitSphere * logRange) - axes * logLength;
    }

    private static double RangeOf(List<double> logLengths)
    {
        var mean = logLengths.DefaultIfEmpty().Average();
        var deviation = Math.Sqrt(logLengths.Select(value => Math.Pow(value - mean, 2)).DefaultIfEmpty().Average());
        var own = Math.Clamp(DeviationsInRange * deviation, NarrowestLogRange, WidestLogRange);
        return (logLengths.Count * own + WeightOfWidest * WidestLogRange) / (logLengths.Count + WeightOfWidest);
    }

    private readonly record struct Miss(int Index, double LogShift, double? LogTurn);
}
