using System.Diagnostics;
using SlamBench.Memory;
using SlamBench.Solvers;

namespace SlamBench.Contestants;

/// <summary>Times a solver from parsed dataset to estimate.</summary>
internal static class SolveTimer
{
    /// <summary>
    /// One cold solve, or the median of <paramref name="repeats"/> after warming up. Covariances reuse the solver's
    /// work, and are not timed.
    /// </summary>
    public static (SolveResult Result, double Seconds, IMarginals? Covariances) Run(
        AnySolver solver, FactorGraph dataset, int? repeats, bool withCovariances)
    {
        if (repeats is not { } count)
        {
            return Once(solver, dataset, withCovariances);
        }

        WarmUp.UntilSteady(() => solver.Solve(dataset));
        var (result, seconds) = Median(solver, dataset, count);
        return (result, seconds, withCovariances ? Once(solver, dataset, withCovariances).Covariances : null);
    }

    private static (SolveResult Result, double Seconds, IMarginals? Covariances) Once(
        AnySolver solver, FactorGraph dataset, bool withCovariances)
    {
        using var scope = Workspace.Open();
        var start = Stopwatch.GetTimestamp();
        var (result, covariancesOf) = solver.SolveInScope(dataset);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return (result, seconds, withCovariances && result.Answer is { } estimate ? covariancesOf(estimate) : null);
    }

    public static (SolveResult Result, double Seconds) Median(AnySolver solver, FactorGraph dataset, int repeats)
    {
        var seconds = new double[repeats];
        SolveResult? result = null;
        foreach (ref var elapsed in seconds.AsSpan())
        {
            var start = Stopwatch.GetTimestamp();
            result = solver.Solve(dataset);
            elapsed = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        Array.Sort(seconds);
        return (result!, seconds[seconds.Length / 2]);
    }
}
