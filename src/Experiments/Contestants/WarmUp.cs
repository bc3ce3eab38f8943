using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime;

namespace SlamBench.Contestants;

/// <summary>
/// Repeats work until the runtime has finished optimising it, so that the first timed solve is like the last.
/// </summary>
internal static class WarmUp
{
    // The runtime starts counting calls after a quiet tenth of a second, and recompiles a method at its thirtieth.
    private const int QuietCalls = 35;
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan LongestTime = TimeSpan.FromSeconds(2.5);

    private static readonly ConcurrentDictionary<(string Name, SolverKind Kind, WarmUpData), bool> Warmed = [];

    public static void UntilSteady(Action work, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        var quiet = Stopwatch.StartNew();
        var calls = 0;
        var compiled = JitInfo.GetCompiledMethodCount();
        while (!IsSteady() && clock.Elapsed < LongestTime && !cancellation.IsCancellationRequested)
        {
            work();
            calls++;
            if (JitInfo.GetCompiledMethodCount() != compiled)
            {
                compiled = JitInfo.GetCompiledMethodCount();
                calls = 0;
                quiet.Restart();
            }
        }

        bool IsSteady() => calls >= QuietCalls && quiet.Elapsed >= QuietTime;
    }

    /// <summary>Warms the in-process solvers on small datasets of one kind, once per process.</summary>
    public static void Contestants(
        IEnumerable<IContestant> contestants, WarmUpData data, CancellationToken cancellation)
    {
        var cold = new List<IContestant>();
        foreach (var contestant in contestants)
        {
            var entry = contestant.Entry;
            if (entry.Kind != SolverKind.External && Warmed.TryAdd((entry.Name, entry.Kind, data), true))
            {
                cold.Add(contestant);
            }
        }

        if (cold.Count == 0)
        {
            return;
        }

        var datasets = data.Draw();
        UntilSteady(() => Array.ForEach(datasets, RunAllOn), cancellation);

        void RunAllOn(FactorGraph dataset) => cold.ForEach(contestant => contestant.Run(new(dataset), cancellation));
    }
}
