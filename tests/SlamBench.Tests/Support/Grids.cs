using SlamBench.Grid;
using SlamBench.Solvers;

namespace SlamBench.Tests;

internal static class Grids
{
    /// <summary>Twelve runs that take a few milliseconds each.</summary>
    public static GridOptions Small { get; } = new() { Maps = ["laps:200"], SensorLevels = [1, 3], OdometryLevels = [2], Runs = 6, Charts = false };

    public static ISolver[] Solvers => [SolverCatalog.Create("rfm"), SolverCatalog.Create("lm")];

    public static IReadOnlyList<RunRecord> Run(string folder, GridOptions? options = null, params ISolver[] solvers) =>
        Benchmark.Run(options ?? Small, solvers.Length > 0 ? solvers : Solvers, folder).Runs;

    /// <summary>The rows without what depends on the clock or the runtime.</summary>
    public static RunRecord[] Numbers(IEnumerable<RunRecord> records) =>
        [.. records.Select(record => record with { Seconds = 0, CalibrationSeconds = null, AllocatedBytes = null })];
}

/// <summary>A solver made of a function.</summary>
internal sealed class FakeSolver(string name, Func<Dataset, SolveResult> solve) : ISolver
{
    public string Name => name;

    public SolveResult Solve(Dataset dataset) => solve(dataset);
}
