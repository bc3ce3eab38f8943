using MathNet.Numerics.Statistics;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;

namespace SlamBench.Gates;

/// <summary>
/// The checks of chi2 and of the errors. Each looks at every run alone, and then at the mean, which sees smaller
/// changes.
/// </summary>
internal sealed class AccuracyChecks(IReadOnlyList<RunPair> all, Manifest manifest, GateConfig config)
{
    /// <summary>A new failure is left to the failure check, and counts against that allowance alone.</summary>
    private readonly RunPair[] pairs =
        [.. all.Where(pair => pair.BothSolved && !OutcomeChecks.IsNewFailure(pair, config))];

    public Check Chi2()
    {
        var tolerance = Math.Max(config.RunChi2Tolerance, config.Chi2Tolerance);
        var measure = new Measure("chi2", record => record.Chi2, "", Least: _ => 1, config.Chi2Tolerance);
        var compared = pairs.Select(pair => pair.WithoutRounding);
        return Run(measure, compared, worseRuns: pairs.Where(pair => pair.Chi2Rose(tolerance)));
    }

    public Check[] Errors()
    {
        var metres = manifest.Cells().ToDictionary(cell => cell, cell => Negligible.Metres(manifest, cell));
        var errors = Metrics.All.Where(metric => metric.Gating is Gating.Length or Gating.Angle);
        return [.. errors.Select(MeasureOf).Select(Error)];

        Measure MeasureOf(Metric metric)
        {
            double? Value(RunRecord record) => record.Values[metric];

            return metric.Gating == Gating.Length
                ? new(metric.CheckName, Value, " m", cell => metres[cell], config.RmseTolerance)
                : new(metric.CheckName, Value, "°", _ => Negligible.Degrees, config.RmseTolerance);
        }
    }

    private Check Error(Measure error)
    {
        var tolerance = Math.Max(config.RunRmseTolerance, config.RmseTolerance);
        var typical = pairs.GroupBy(pair => pair.Key.Cell, pair => error.Of(pair.Baseline))
            .ToDictionary(cell => cell.Key, cell => cell.Median());
        return Run(error, pairs.Select(WithoutNegligibleChange), pairs.Where(IsWorse));

        RunPair WithoutNegligibleChange(RunPair pair)
        {
            var difference = error.Of(pair.Candidate) - error.Of(pair.Baseline);
            var isNegligible = difference is { } change && Math.Abs(change) <= error.Least(pair.Key.Cell);
            return isNegligible ? pair with { Candidate = pair.Baseline } : pair;
        }

        bool IsWorse(RunPair pair)
        {
            if (error.Of(pair.Baseline) is not { } before || pair.Chi2Fell(config.Chi2Tolerance))
            {
                return false;
            }

            // A run that was lucky is measured against its cell. And a fall of d in chi2, however slight beside
            // chi2 itself, can move an estimate by √d standard deviations.
            var scale = Math.Max(before, typical[pair.Key.Cell]);
            var luck = 2 * Math.Sqrt(Math.Max(pair.Chi2Fall, 0));
            return error.Of(pair.Candidate) > before + scale * (tolerance + luck) + error.Least(pair.Key.Cell);
        }
    }

    private Check Run(Measure measure, IEnumerable<RunPair> compared, IEnumerable<RunPair> worseRuns)
    {
        // What was catastrophic already scatters so widely that it would hide any change in the mean of the rest.
        // And repeats of one dataset are one sample, not many.
        var samples = compared.Where(pair => !pair.Baseline.Catastrophic)
            .DistinctBy(pair => (pair.Key.Cell, measure.Of(pair.Baseline), measure.Of(pair.Candidate)));
        var change = new PairedChange(samples, measure.Floored, isRatio: true);
        var check = change.IsEmpty ? WithoutMean(measure) : OfMean(measure, change);

        RunPair[] worse = [.. worseRuns];
        if (worse.Length <= config.WorseRuns)
        {
            return check;
        }

        var worst = worse.MaxBy(pair => measure.Floored(pair.Candidate) / measure.Floored(pair.Baseline))!;
        var before = measure.Describe(worst.Baseline);
        var after = measure.Describe(worst.Candidate);
        var mean = check.Change is { } overall ? $"; on average {change.Describe(overall.Value)}" : "";
        var summary = Invariant($"{worse.Length} of {pairs.Length} runs got worse; ")
            + Invariant($"worst is {worst.Key}: {before} became {after}{mean}");
        return check with { Verdict = Verdict.Fail, Summary = summary, WorstRun = worst.Key, Improved = false };
    }

    private Check WithoutMean(Measure measure) => all.Any(pair => measure.Of(pair.Baseline) is not null)
        ? new(measure.Name, Verdict.Inconclusive, "no run has it and is solved well on both sides")
        : new(measure.Name, Verdict.Skipped, "the baseline does not have it");

    /// <summary>A change in a solver moves each run's error up or down, so only significant growth fails.</summary>
    private static Check OfMean(Measure measure, PairedChange change)
    {
        var limit = 1 + measure.Tolerance;
        var overall = change.Overall();
        var isMeanOver = overall.Value > limit;
        var isSurelyWorse = (isMeanOver && overall.Low > 1) || change.HasCellSurelyOver(limit);
        var verdict = Verdicts.Of(fails: isSurelyWorse, mayFail: isMeanOver);
        return change.ToCheck(measure.Name, verdict, overall, limit);
    }

    /// <summary>A quantity to compare. In each cell, values and changes below its least are negligible.</summary>
    private sealed record Measure(
        string Name, Func<RunRecord, double?> Of, string Unit, Func<Cell, double> Least, double Tolerance)
    {
        public double? Floored(RunRecord record) =>
            Of(record) is { } value ? Math.Max(value, Least(record.Key.Cell)) : null;

        public string Describe(RunRecord record) => Invariant($"{Of(record):G6}{Unit}");
    }
}
