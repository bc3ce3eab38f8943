using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Gates;

/// <summary>
/// Whether held vertices stay as well held as in the baseline. Nothing else sees a moved frame where there is no truth.
/// </summary>
internal static class HeldCheck
{
    public const string Name = "held";

    /// <summary>A solver that holds a pose by a stiff prior, as GTSAM's users do, moves it by far less.</summary>
    private const double NegligibleMetres = 1e-3;

    private static readonly Check Aligned = new(Name, Verdict.Skipped, "--align leaves the frame to the solver");

    public static Check Of(IReadOnlyList<RunPair> all, SolverKind baselineKind, bool isAligned, GateConfig config)
    {
        RunPair[] pairs = [.. all.Where(pair => pair is { BothSolved: true, Candidate.HeldPosition: not null })];
        var isUnrecorded = pairs.Any(pair => pair.Baseline.HeldPosition is null);
        if (isAligned)
        {
            return Aligned;
        }

        if (pairs.Length == 0 || (isUnrecorded && baselineKind == SolverKind.BuiltIn))
        {
            return new(Name, Verdict.Skipped, "not recorded on both sides");
        }

        RunPair[] moved = [.. pairs.Where(pair => Excess(pair, config) > 1)];
        var count = Invariant($"{moved.Length} of {pairs.Length} runs moved a held vertex further");
        if (moved.Length <= config.WorseRuns)
        {
            return new(Name, Verdict.Pass, count);
        }

        var worst = moved.MaxBy(pair => Excess(pair, config))!;
        var before = worst.Baseline.HeldPosition is null
            ? "the baseline has no record, and is taken to have held it (if it did not, make it again)"
            : $"the baseline moved it by {Describe(worst.Baseline)}";
        var summary = $"{count}; worst is {worst.Key}: by {Describe(worst.Candidate)}, where {before}";
        return new(Name, Verdict.Fail, summary) { WorstRun = worst.Key };
    }

    /// <summary>With no baseline, held vertices must stay where they are.</summary>
    public static Check Alone(IReadOnlyList<RunRecord> all, Manifest manifest, GateConfig config)
    {
        if (manifest.Grid.Align)
        {
            return Aligned;
        }

        RunRecord[] runs = [.. all.Where(run => run is { IsSolved: true, HeldPosition: not null })];
        RunRecord[] moved = [.. runs.Where(run => Excess(run, baseline: null, config) > 1)];
        var summary = Invariant($"{moved.Length} of {runs.Length} runs moved a held vertex");
        if (moved.Length > config.WorseRuns)
        {
            var worst = moved.MaxBy(run => Excess(run, baseline: null, config))!;
            var detail = $"; worst is {worst.Key}: by {Describe(worst)}. "
                + "If the solver is meant to choose its own frame, run the grid with --align";
            return new(Name, Verdict.Fail, summary + detail) { WorstRun = worst.Key };
        }

        var unknown = all.Count(run => Caveats.IsUnexamined(manifest, run));
        if (unknown > 0)
        {
            return new(Name, Verdict.Inconclusive, Invariant($"not recorded in {unknown} of {all.Count} runs"));
        }

        return runs is []
            ? new(Name, Verdict.Skipped, "no run records a held vertex")
            : new(Name, Verdict.Pass, summary);
    }

    private static double Excess(RunPair pair, GateConfig config) => Excess(pair.Candidate, pair.Baseline, config);

    /// <summary>The candidate's motion as a multiple of what it is allowed.</summary>
    private static double Excess(RunRecord candidate, RunRecord? baseline, GateConfig config)
    {
        var ofPosition = Share(run => run.HeldPosition, NegligibleMetres);
        var ofHeading = Share(run => run.HeldHeadingDegrees, Negligible.Degrees);
        return Math.Max(ofPosition, ofHeading);

        double Share(Func<RunRecord, double?> motion, double negligible) =>
            (motion(candidate) ?? 0) / ((1 + config.RunRmseTolerance) * Before(motion) + negligible);

        double Before(Func<RunRecord, double?> motion) => baseline is null ? 0 : motion(baseline) ?? 0;
    }

    private static string Describe(RunRecord run) =>
        Invariant($"{run.HeldPosition:G6} m and {run.HeldHeadingDegrees:G6}°");
}
