using MathNet.Numerics.Statistics;
using SlamBench.Grid;
using SlamBench.Scoring;

namespace SlamBench.Statistics;

/// <summary>
/// Statistics of some runs of one solver. As in the paper, errors include catastrophic runs and leave out unsolved
/// ones.
/// </summary>
internal sealed class Tally(IReadOnlyList<RunRecord> records)
{
    private readonly Lazy<Interval?> rmse = new(() => MeanRmse(records));

    public IReadOnlyList<RunRecord> Records => records;

    public int Runs => records.Count;

    public int Catastrophic => records.Count(record => record.Catastrophic);

    public int Unsolved => records.Count(record => !record.IsSolved);

    public int Failures => Catastrophic + Unsolved;

    /// <summary>The mean position RMSE; null if no run was solved.</summary>
    public Interval? Rmse => rmse.Value;

    /// <summary>The runs that ended at their reference optimum, or below it.</summary>
    public int Reached => records.Count(record => record.ReachesOptimum);

    /// <summary>Those of them that did so only once the rounding of the solver's output is allowed for.</summary>
    public int ReachedBeforeRounding =>
        records.Count(record => record.ReachesOptimum && record.Chi2Gap > Score.Reached);

    public int NeesRuns => records.Count(record => record.Nees is not null);

    public double? Mean(Func<RunRecord, double?> quantity) => records.Average(quantity);

    /// <summary>Over the solved runs.</summary>
    public double? Median(Func<RunRecord, double?> quantity)
    {
        var median = records.Where(record => record.IsSolved).Select(quantity).OfType<double>().Median();
        return double.IsNaN(median) ? null : median;
    }

    private static Interval? MeanRmse(IReadOnlyList<RunRecord> records)
    {
        double[] errors = [.. records.Select(record => record.RmsePosition).OfType<double>()];
        return errors.Length > 0 ? Bootstrap.OfMean(errors) : null;
    }
}
