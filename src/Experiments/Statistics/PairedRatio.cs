using MathNet.Numerics.Statistics;
using SlamBench.Grid;

namespace SlamBench.Statistics;

/// <summary>
/// Two solvers on the runs where both reached the optimum: time that was spent on a wrong answer compares with nothing.
/// </summary>
internal sealed class PairedRatio
{
    private readonly (RunRecord Ours, RunRecord Theirs)[] pairs;

    public PairedRatio(Analysis analysis, string solver, string other)
    {
        var reached = analysis.Results.Records.Where(record => record.ReachesOptimum).ToLookup(record => record.Solver);
        pairs =
        [
            .. from ours in reached[solver]
               join theirs in reached[other] on ours.Key equals theirs.Key
               select (ours, theirs),
        ];
    }

    public int Cells => pairs.DistinctBy(pair => pair.Ours.Key.Cell).Count();

    /// <summary>
    /// The geometric mean ratio. Its interval is over cells, each by its median, or over runs if there is one cell.
    /// </summary>
    public Interval? Of(Func<RunRecord, double?> quantity)
    {
        var logsByCell = pairs
            .Where(pair => quantity(pair.Ours) > 0 && quantity(pair.Theirs) > 0)
            .GroupBy(pair => pair.Ours.Key.Cell, pair => LogRatio(pair.Ours, pair.Theirs))
            .ToList();
        if (logsByCell.Count == 0)
        {
            return null;
        }

        double[] samples = logsByCell is [var only] ? [.. only] : [.. logsByCell.Select(cell => cell.Median())];
        return Bootstrap.OfMean(samples).Exp();

        double LogRatio(RunRecord ours, RunRecord theirs) => Math.Log(quantity(ours)!.Value / quantity(theirs)!.Value);
    }
}
