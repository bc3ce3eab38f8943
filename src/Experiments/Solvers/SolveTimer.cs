using System.Diagnostics;

namespace SlamBench.Solvers;

/// <summary>Times a solver from parsed dataset to estimate.</summary>
internal static class SolveTimer
{
    /// <summary>The runtime starts counting calls after a quiet tenth of a second, and recompiles a method at its thirtieth.</summary>
    public static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(0.8);

    /// <summary>One cold solve, or the median of <paramref name="repeats"/> after warming up.</summary>
    public static (SolveResult Result, double Seconds) Run(ISolver solver, Dataset dataset, int? repeats)
    {
        for (var clock = Stopwatch.StartNew(); repeats is not null && clock.Elapsed < WarmUpTime;)
        {
            solver.Solve(dataset);
        }

        var seconds = new double[repeats ?? 1];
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
