using System.Diagnostics;
using SlamBench.Grid;
using SlamBench.Simulation;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>A built-in solver with one planted regression, to show that the gate catches it.</summary>
internal sealed class DegradedSolver(ISolver inner, string fault) : ISolver
{
    private static readonly string[] Faults = ["none", "error", "catastrophe", "iteration", "slowdown"];
    private static readonly NamedMap[] Maps = [.. GridOptions.Quick.Maps.Select(NamedMap.Load)];
    private static readonly Pose2 MarkOfOneRun = Maps[0].Simulate(GridOptions.Quick.Seed, new(4, 1), run: 7).PoseEdges[0].Motion;

    public string Name => inner.Name;

    public static void RunQuickGrid(string fault, string folder)
    {
        if (!Faults.Contains(fault))
        {
            throw new InputException($"the faults are {string.Join(", ", Faults)}");
        }

        var solvers = SolverCatalog.GridDefault.Select(name => new DegradedSolver(SolverCatalog.Create(name), name == SolverCatalog.Refined ? fault : "none"));
        Benchmark.Run(GridOptions.Quick with { Fresh = true, Charts = false }, solvers, folder);
    }

    public SolveResult Solve(Dataset dataset)
    {
        var clock = Stopwatch.StartNew();
        var result = inner.Solve(dataset);
        for (var until = 1.5 * clock.Elapsed; fault == "slowdown" && clock.Elapsed < until;)
        {
            Thread.SpinWait(10);
        }

        return fault switch
        {
            "error" => ScaleError(dataset, result, 1.05),
            "catastrophe" when dataset.PoseEdges[0].Motion == MarkOfOneRun => ScaleError(dataset, result, 100),
            "iteration" => result with { Iterations = result.Iterations + 1 },
            _ => result,
        };
    }

    /// <summary>Planting an error of known size takes the truth, which no real solver has.</summary>
    private static SolveResult ScaleError(Dataset dataset, SolveResult result, double scale) =>
        Array.Find(Maps, map => map.Scenario.Size.Poses == dataset.PoseCount) is { } map && result.Estimate is { } estimate
            ? result with
            {
                Estimate = new(
                    dataset,
                    [.. estimate.Poses.Zip(map.Scenario.Truth.Values.Poses, (found, truth) => new Pose2(truth.Position + scale * (found.Position - truth.Position), found.Theta))],
                    estimate.Landmarks.AsSpan()),
            }
            : result;
}
