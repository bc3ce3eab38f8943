using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Statistics;

namespace SlamBench.Gates;

/// <summary>The run-by-run change in one quantity: a geometric mean of ratios, or a mean of differences.</summary>
internal sealed class PairedChange
{
    /// <summary>Zero has no logarithm, yet growth from zero must count.</summary>
    private const double LeastValue = 1e-12;

    /// <summary>A narrower interval would not show in three decimals.</summary>
    private const double LeastShownHalfWidth = 5e-4;

    private readonly bool isRatio;
    private readonly List<(RunKey Key, double Change)> changes = [];

    public PairedChange(IEnumerable<RunPair> pairs, Func<RunRecord, double?> quantity, bool isRatio)
    {
        this.isRatio = isRatio;
        foreach (var pair in pairs)
        {
            if (quantity(pair.Baseline) is { } before && quantity(pair.Candidate) is { } after)
            {
                changes.Add((pair.Key, isRatio ? Log(after) - Log(before) : after - before));
            }
        }

        static double Log(double value) => Math.Log(Math.Max(value, LeastValue));
    }

    public bool IsEmpty => changes.Count == 0;

    /// <summary>
    /// The 95% interval over all runs, widened by <paramref name="margin"/> on the scale of the changes.
    /// </summary>
    public Interval Overall(double margin = 0)
    {
        var mean = Interval.OfMean([.. changes.Select(run => run.Change)]);
        return ToScale(Interval.Around(mean.Value, mean.HalfWidth + margin));
    }

    /// <summary>The 95% interval without the fifth of the runs that changed most in each direction.</summary>
    public Interval Trimmed() => ToScale(Interval.OfTrimmedMean([.. changes.Select(run => run.Change)]));

    /// <summary>
    /// The cell that is most surely above the limit, or else the one that grew most, with its worst run.
    /// The interval holds for all cells at once, so looking at many does not raise false alarms.
    /// </summary>
    public (Interval Change, RunKey WorstRun) WorstCell(double limit)
    {
        var cells = changes.GroupBy(run => run.Key.Cell).ToList();
        var confidence = Interval.BonferroniConfidence(cells.Count);
        return cells.Select(Summarise).MaxBy(cell => (cell.Change.Low > limit, cell.Change.Value));

        (Interval Change, RunKey WorstRun) Summarise(IEnumerable<(RunKey Key, double Change)> runs)
        {
            var mean = Interval.OfMean([.. runs.Select(run => run.Change)], confidence);
            return (ToScale(mean), runs.MaxBy(run => run.Change).Key);
        }
    }

    public bool HasCellSurelyOver(double limit) => WorstCell(limit).Change.Low > limit;

    /// <summary>
    /// Puts a verdict into words. A pass is an improvement if it is as sure and as large as a failure would have to be.
    /// </summary>
    public Check ToCheck(string name, Verdict verdict, Interval overall, double limit)
    {
        var summary = $"{Describe(overall)}, limit {Describe(limit)}";
        if (verdict == Verdict.Pass)
        {
            var improved = isRatio
                ? overall.Value < 1 / limit && overall.High < 1
                : overall.Value < -limit && overall.High < 0;
            return new(name, verdict, summary) { Change = overall, Improved = improved };
        }

        var (cell, worstRun) = WorstCell(limit);
        var detail = $"; worst cell is {worstRun.Cell}: {Describe(cell.Value)}";
        return new(name, verdict, summary + detail) { Change = overall, WorstRun = worstRun };
    }

    public string Describe(double change) =>
        isRatio ? Invariant($"{change:0.000#}×") : Invariant($"{change:+0.00;-0.00;+0.00} per solve");

    private string Describe(Interval change)
    {
        var showsRange = change.IsBounded && change.HalfWidth >= LeastShownHalfWidth;
        var range = showsRange ? Invariant($" (95%: {change.Low:0.000} to {change.High:0.000})") : "";
        return Describe(change.Value) + range;
    }

    private Interval ToScale(Interval change) => isRatio ? change.Exp() : change;
}
