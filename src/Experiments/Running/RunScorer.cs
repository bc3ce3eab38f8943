using System.Globalization;
using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;

namespace SlamBench.Running;

/// <summary>Turns the solvers' attempts at one run into rows.</summary>
internal sealed class RunScorer(Manifest manifest, RunKey key, Instance instance)
{
    private readonly ProvedOptimum? optimum =
        manifest.Grid.Certify ? ProvedOptimum.Of(instance, manifest.Grid.Align) : null;

    private double? Reference =>
        field ??= optimum?.Chi2 ?? Score.ReferenceOf(instance) ?? manifest.MapOf(key.Cell.Map).Reference;

    public RunRecord RecordOf(string solver, Attempt attempt)
    {
        var record = new RunRecord(key, solver, attempt.Status)
        {
            Iterations = attempt.Iterations,
            Factorizations = attempt.Factorizations,
            Seconds = attempt.Seconds,
            Timing = attempt.Timing,
            AllocatedBytes = attempt.AllocatedBytes,
            Message = OnOneLine(attempt.Message),
        };
        if (attempt.Estimate is not { } estimate)
        {
            return record;
        }

        var score = Score.Of(instance, estimate, attempt.Covariances, manifest.Grid.Align);
        var rejection = attempt.Rejected is { } rejected ? Rejection.Of(rejected, instance.IsFalse ?? []) : null;
        var run = new ScoredRun(instance, estimate, score, Reference, rejection) { Optimum = optimum };
        return (score.Error?.RmsePosition ?? score.Chi2) switch
        {
            null => record with
            {
                Status = RunStatus.PartialOutput,
                Message = "the output has no landmarks, and with no truth it takes them to score it",
            },
            { } measure when !double.IsFinite(measure) => record with
            {
                Status = RunStatus.InvalidOutput,
                Message = "the estimate is too large to score",
            },
            _ => record with
            {
                Values = new(metric => Rounded(metric.Of(run))),
                Chi2Rounding = Rounded(RoundingOf(solver, score)),
                Catastrophic = score.Error?.RmsePosition > manifest.ThresholdOf(key.Cell),
                Message = Joined(record.Message, score.DigitsWarning(instance.TrueMeasurements, estimate, Reference)),
            },
        };
    }

    /// <summary>Where nothing is held, a zero tells this row from one whose output was never examined.</summary>
    private double? RoundingOf(string solver, Score score) =>
        score is { Chi2: not null, Held: null } && manifest.SolverOf(solver).Kind == SolverKind.External
            ? score.Chi2Rounding ?? 0
            : score.Chi2Rounding;

    private static string? Joined(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first}; {second}";

    /// <summary>Twelve significant digits, which a spreadsheet saves again unchanged.</summary>
    private static double? Rounded(double? value) =>
        value is { } number && double.IsFinite(number)
            ? double.Parse(Invariant($"{number:G12}"), CultureInfo.InvariantCulture)
            : null;

    private static string? OnOneLine(string? text)
    {
        var line = string.Concat((text ?? "").Select(c => char.IsControl(c) ? ' ' : c)).Trim();
        return line.Length > 0 ? line : null;
    }
}
