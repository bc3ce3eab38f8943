using MathNet.Numerics.Statistics;
using SlamBench.Grid;

namespace SlamBench.Statistics;

/// <summary>Two solvers on the runs where both reached the optimum: time that was spent on a wrong answer compares with nothing.</summary>
internal sealed class PairedRatio
{
    private readonly (RunRecord Ours, RunRecord Theirs)[] pairs;

    public PairedRatio(Analysis analysis, string solver, string other)
    {
        var reached = analysis.Results.Records.Where(record => record.ReachesOptimum).ToLookup(record => record.Solver);
        pairs = [.. reached[solver].Join(reached[other], record => record.Key, record => record.Key, (ours, theirs) => (ours, theirs))];
    }

    public int Cells => pairs.DistinctBy(pair => pair.Ours.Key.Cell).Count();

    /// <summary>The geometric mean ratio. Its interval is over cells, each by its median, or over runs if there is one cell.</summary>
    public Interval? Of(Func<RunRecord, double?> quantity)
    {
        var logs = pairs.Where(pair => quantity(pair.Ours) > 0 && quantity(pair.Theirs) > 0)
            .GroupBy(pair => pair.Ours.Key.Cell, pair => Math.Log(quantity(pair.Ours)!.Value / quantity(pair.Theirs)!.Value)).ToList();
        return logs.Count == 0 ? null : Bootstrap.OfMean(logs is [var only] ? [.. only] : [.. logs.Select(cell => cell.Median())]).Exp();
    }
}
