using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime;
using SlamBench.Problems;

namespace SlamBench.Contestants;

/// <summary>Repeats work until the runtime has finished optimising it, so that the first timed solve is like the last.</summary>
internal static class WarmUp
{
    // The runtime starts counting calls after a quiet tenth of a second, and recompiles a method at its thirtieth.
    private const int QuietCalls = 35;
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(0.25), LongestTime = TimeSpan.FromSeconds(2.5);

    private static readonly ConcurrentDictionary<(string, SolverKind, bool), bool> Warmed = [];

    public static void UntilSteady(Action work, CancellationToken cancellation = default)
    {
        var (clock, quiet, calls) = (Stopwatch.StartNew(), Stopwatch.StartNew(), 0);
        var compiled = JitInfo.GetCompiledMethodCount();
        while ((calls++ < QuietCalls || quiet.Elapsed < QuietTime) && clock.Elapsed < LongestTime && !cancellation.IsCancellationRequested)
        {
            work();
            if (JitInfo.GetCompiledMethodCount() != compiled)
            {
                (compiled, calls) = (JitInfo.GetCompiledMethodCount(), 0);
                quiet.Restart();
            }
        }
    }

    /// <summary>Warms the in-process solvers on a small dataset, once per process.</summary>
    public static void Contestants(IEnumerable<IContestant> contestants, bool inSpace, CancellationToken cancellation)
    {
        IContestant[] cold = [.. contestants.Where(one => one.Entry.Kind != SolverKind.External && Warmed.TryAdd((one.Entry.Name, one.Entry.Kind, inSpace), true))];
        if (cold.Length > 0)
        {
            var dataset = NamedMap.LoadAny($"warm-up={(inSpace ? Hills.Prefix : "")}laps:200", new()).Draw(0, new(1, 1), 1).Dataset;
            UntilSteady(() => Array.ForEach(cold, contestant => contestant.Run(new(dataset), cancellation)), cancellation);
        }
    }
}
