using System.Diagnostics;
using SlamBench.Memory;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Contestants;

/// <summary>Runs an <see cref="ISolver"/> on the calling thread, measures it, and checks what it returns.</summary>
internal sealed class InProcessContestant(AnySolver solver) : IContestant
{
    /// <summary>
    /// Allocation is rounded up to this, as the runtime moves a few small objects to the stack once it has recompiled a
    /// method.
    /// </summary>
    private const long AllocationStep = 16 << 10;

    public SolverEntry Entry { get; } = new(solver.Name, solver.IsBuiltIn ? SolverKind.BuiltIn : SolverKind.Library)
    {
        Fingerprint = Fingerprints.OfCode(solver.Code),
    };

    public IEnumerable<string> Inputs => [];

    public void Require(MapEntry map) => solver.Require(map.IsSpatial, map.Label);

    public Attempt Run(Instance instance, CancellationToken cancellation)
    {
        var dataset = instance.Dataset;
        var bytesBefore = BytesSoFar();
        var start = Stopwatch.GetTimestamp();
        try
        {
            using var scope = Workspace.Open();
            var (result, covariances) = solver.SolveInScope(dataset);
            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            var attempt = new Attempt(RunStatus.Failed, null, seconds, Timing.InProcess)
            {
                AllocatedBytes = RoundUp(BytesSoFar() - bytesBefore),
                Iterations = Math.Max(result.Iterations, 0),
                Factorizations = Math.Max(result.Factorizations, 0),
                Rejected = result.Rejected,
                Message = result.Message,
            };
            return result is { Status: not SolveStatus.Failed, Answer: { } estimate }
                ? Check(attempt, RunStatus.Of(result.Status), dataset, estimate, covariances)
                : attempt;
        }
        catch (Exception e)
        {
            var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            return new(RunStatus.Crashed, null, seconds, Timing.InProcess)
            {
                Message = $"{e.GetType().Name}: {e.Message}",
            };
        }
    }

    private static long BytesSoFar() => Workspace.BytesTaken + GC.GetAllocatedBytesForCurrentThread();

    private static long RoundUp(long bytes) => (bytes + AllocationStep - 1) / AllocationStep * AllocationStep;

    private static Attempt Check(
        Attempt attempt,
        string status,
        FactorGraph dataset,
        IEstimate estimate,
        Func<IEstimate, IMarginals?> covariancesOf)
    {
        try
        {
            estimate = estimate.ArrangedFor(dataset);
        }
        catch (InputException e)
        {
            return attempt with { Status = RunStatus.PartialOutput, Message = e.Message };
        }

        if (FaultOf(estimate, dataset) is { } fault)
        {
            return attempt with { Status = RunStatus.InvalidOutput, Message = fault };
        }

        var covariances = covariancesOf(estimate);
        var coversPoses = covariances?.PoseCount == dataset.PoseCount;
        return attempt with { Status = status, Estimate = estimate, Covariances = coversPoses ? covariances : null };
    }

    private static string? FaultOf(IEstimate estimate, FactorGraph dataset) => estimate switch
    {
        { IsFinite: false } => "the estimate holds NaN or infinity",
        _ when (estimate is Estimate3) != dataset.IsSpatial => "the estimate and the dataset differ in dimension",
        Estimate3 { HasUnitRotations: false } => "the estimate's quaternions are not of unit length",
        _ => null,
    };
}
