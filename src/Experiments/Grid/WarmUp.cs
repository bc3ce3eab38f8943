using System.Collections.Concurrent;
using System.Diagnostics;
using SlamBench.Simulation;
using SlamBench.Solvers;

namespace SlamBench.Grid;

/// <summary>Runs solvers on a small dataset until the runtime has optimised them, so that the first timed run is like the last.</summary>
internal static class WarmUp
{
    private static readonly ConcurrentDictionary<SolverEntry, bool> Warmed = [];

    public static void Run(IEnumerable<IContestant> contestants, CancellationToken cancellation)
    {
        IContestant[] cold = [.. contestants.Where(contestant => contestant.Entry.Kind != SolverKind.External && Warmed.TryAdd(contestant.Entry, true))];
        if (cold.Length == 0)
        {
            return;
        }

        var dataset = new Scenario(BuiltInMaps.Laps(200)).Simulate(0, "warm-up", new(1, 1), 1);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < SolveTimer.WarmUpTime && !cancellation.IsCancellationRequested;)
        {
            Array.ForEach(cold, contestant => contestant.Run(dataset, cancellation));
        }
    }
}
