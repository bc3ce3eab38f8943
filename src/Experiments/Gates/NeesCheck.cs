using SlamBench.Grid;
using SlamBench.Results;
using SlamBench.Scoring;
using SlamBench.Statistics;

namespace SlamBench.Gates;

/// <summary>Whether the claimed covariances have moved away from honest, to either side.</summary>
internal sealed class NeesCheck
{
    public const string Name = "nees";

    /// <summary>Zero has no logarithm.</summary>
    private const double LeastNees = 1e-12;

    private readonly Manifest manifest;
    private readonly GateConfig config;
    private readonly RunPair[] pairs;

    private NeesCheck(IReadOnlyList<RunPair> all, Manifest manifest, GateConfig config)
    {
        this.manifest = manifest;
        this.config = config;

        // Repeats of one dataset are one sample, not many.
        var scored = all.Where(pair => pair is { Baseline.Nees: not null, Candidate.Nees: not null });
        pairs = [.. scored.DistinctBy(pair => (pair.Key.Cell, pair.Baseline.Nees, pair.Candidate.Nees))];
    }

    public static Check Of(IReadOnlyList<RunPair> all, Manifest manifest, GateConfig config)
    {
        var check = new NeesCheck(all, manifest, config);
        return check.pairs.Length == 0
            ? new(Name, Verdict.Skipped, "not reported on both sides")
            : check.OfRuns() ?? check.OfMeans();
    }

    /// <summary>By what factor a NEES is further from honest than it was, given both as multiples of honest.</summary>
    private static double Worsening(double before, double after) =>
        Math.Exp(Math.Abs(Math.Log(after)) - Math.Abs(Math.Log(before)));

    private static double NeesOf(RunRecord run) => Math.Max(run.Nees!.Value, LeastNees);

    /// <summary>The NEES as a multiple of an honest one.</summary>
    private double Relative(RunRecord run) => NeesOf(run) / manifest.MapOf(run.Map).PoseSize;

    private double Worsening(RunPair pair) => Worsening(Relative(pair.Baseline), Relative(pair.Candidate));

    /// <summary>
    /// One run's NEES scatters widely with its error, so it speaks of the covariances only if the estimate stayed.
    /// </summary>
    private Check? OfRuns()
    {
        var limit = 1 + Math.Max(config.RunNeesTolerance, config.NeesTolerance);

        // Making an overconfident solver honest takes its lucky runs below honest, so a cell that got better is spared.
        var suspects = pairs
            .GroupBy(pair => pair.Key.Cell)
            .Where(cell => !OfMean([.. cell], "", Interval.UsualConfidence).Improved)
            .SelectMany(cell => cell);
        RunPair[] worse = [.. suspects.Where(pair => KeptEstimate(pair) && Worsening(pair) > limit)];
        if (worse.Length <= config.WorseRuns)
        {
            return null;
        }

        var worst = worse.MaxBy(Worsening)!;
        var honest = manifest.MapOf(worst.Key.Cell.Map).PoseSize;
        var summary = Invariant($"{worse.Length} of {pairs.Length} runs moved away from honest; worst is {worst.Key}: ")
            + Invariant($"{worst.Baseline.Nees:G6} became {worst.Candidate.Nees:G6}, and {honest} is honest");
        return new(Name, Verdict.Fail, summary) { WorstRun = worst.Key };
    }

    private bool KeptEstimate(RunPair pair)
    {
        var rmseChange = pair.Candidate.RmsePosition - pair.Baseline.RmsePosition ?? 0;
        return !pair.Chi2Fell(config.Chi2Tolerance)
            && !pair.Chi2Rose(config.Chi2Tolerance)
            && Math.Abs(rmseChange) <= config.RunRmseTolerance * pair.Baseline.RmsePosition;
    }

    private Check OfMeans()
    {
        // One catastrophic run would be the whole of a mean.
        List<RunPair> usual = [.. pairs.Where(pair => !pair.Baseline.Catastrophic && !pair.Candidate.Catastrophic)];
        if (usual.Count == 0)
        {
            return new(Name, Verdict.Inconclusive, "no run has it and is solved well on both sides");
        }

        var cells = usual.GroupBy(pair => pair.Key.Cell).ToList();
        var overall = OfMean(usual, "", Interval.UsualConfidence);
        var confidence = Interval.BonferroniConfidence(cells.Count);
        var ofCells = cells.Select(cell => OfMean([.. cell], $" in {cell.Key}", confidence));
        return ofCells.Prepend(overall).FirstOrDefault(check => check.Verdict == Verdict.Fail) ?? overall;
    }

    private Check OfMean(List<RunPair> runs, string place, double confidence)
    {
        var before = runs.Average(pair => Relative(pair.Baseline));
        var after = runs.Average(pair => Relative(pair.Candidate));
        var worsening = Worsening(before, after);
        var limit = 1 + config.NeesTolerance;
        var change = Change(runs, confidence);
        var isSure = change.Low > 1 || change.High < 1;

        var poseSize = runs.Average(pair => manifest.MapOf(pair.Key.Cell.Map).PoseSize);
        var (low, high) = Nees.ExpectedRange(runs.Count, poseSize);
        var mayBeHonest = after * poseSize >= low && after * poseSize <= high;
        var summary = Invariant($"the mean{place} was {before * poseSize:G4} and is {after * poseSize:G4}; ")
            + Invariant($"an honest solver's is {low:0.00} to {high:0.00}");
        if (worsening <= limit)
        {
            return new(Name, Verdict.Pass, summary) { Change = change, Improved = isSure && worsening < 1 / limit };
        }

        var worst = runs.MaxBy(Worsening)!;
        return new(Name, isSure && !mayBeHonest ? Verdict.Fail : Verdict.Inconclusive, summary)
        {
            Change = change,
            WorstRun = worst.Key,
        };
    }

    private static Interval Change(List<RunPair> runs, double confidence)
    {
        var logRatios = runs.Select(pair => Math.Log(NeesOf(pair.Candidate) / NeesOf(pair.Baseline)));
        return Interval.OfMean([.. logRatios], confidence).Exp();
    }
}
