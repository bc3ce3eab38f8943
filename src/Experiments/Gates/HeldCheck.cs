using SlamBench.Contestants;
using SlamBench.Grid;

namespace SlamBench.Gates;

/// <summary>Whether held vertices stay as well held as in the baseline. Nothing else sees a moved frame where there is no truth.</summary>
internal static class HeldCheck
{
    public const string Name = "held";

    /// <summary>A solver that holds a pose by a stiff prior, as GTSAM's users do, moves it by far less.</summary>
    private const double NegligibleMetres = 1e-3;

    public static Check Of(IReadOnlyList<RunPair> all, SolverKind baselineKind, bool isAligned, GateConfig config)
    {
        RunPair[] pairs = [.. all.Where(pair => pair is { BothSolved: true, Candidate.HeldPosition: not null })];
        var isUnrecorded = pairs.Any(pair => pair.Baseline.HeldPosition is null);
        if (isAligned)
        {
            return new(Name, Verdict.Skipped, "--align leaves the frame to the solver");
        }

        if (pairs.Length == 0 || (isUnrecorded && baselineKind == SolverKind.BuiltIn))
        {
            return new(Name, Verdict.Skipped, "not recorded on both sides");
        }

        RunPair[] moved = [.. pairs.Where(pair => Excess(pair, config) > 1)];
        if (moved.Length <= config.WorseRuns)
        {
            return new(Name, Verdict.Pass, Invariant($"{moved.Length} of {pairs.Length} runs moved a held vertex further"));
        }

        var worst = moved.MaxBy(pair => Excess(pair, config))!;
        var before = worst.Baseline.HeldPosition is null
            ? "the baseline has no record, and is taken to have held it (if it did not, make it again)"
            : $"the baseline moved it by {Describe(worst.Baseline)}";
        var summary = Invariant($"{moved.Length} of {pairs.Length} runs moved a held vertex further; ")
            + $"worst is {worst.Key}: by {Describe(worst.Candidate)}, where {before}";
        return new(Name, Verdict.Fail, summary) { WorstRun = worst.Key };
    }

    /// <summary>The candidate's motion as a multiple of what it is allowed.</summary>
    private static double Excess(RunPair pair, GateConfig config)
    {
        return Math.Max(Share(run => run.HeldPosition, NegligibleMetres), Share(run => run.HeldHeadingDegrees, Negligible.Degrees));

        double Share(Func<RunRecord, double?> motion, double negligible) =>
            (motion(pair.Candidate) ?? 0) / ((1 + config.RunRmseTolerance) * (motion(pair.Baseline) ?? 0) + negligible);
    }

    private static string Describe(RunRecord run) => Invariant($"{run.HeldPosition:G6} m and {run.HeldHeadingDegrees:G6}°");
}
