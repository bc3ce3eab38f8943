// Benchmarks a solver of your own beside a built-in one. Run: dotnet run -c Release samples/custom-solver.cs [FOLDER]
#:project ../src/Experiments/Experiments.csproj
#:property PublishAot=false

using SlamBench.Grid;
using SlamBench.LmGraphSlam;
using SlamBench.Model;
using SlamBench.Solvers;

var folder = args.FirstOrDefault() ?? Path.Combine("artifacts", "custom-solver");
var grid = GridOptions.Quick with { Maps = ["M1"], Runs = 5, Fresh = true };
var result = Benchmark.Run(grid, [SolverCatalog.Create("rfm-refined"), new TwoSteps()], folder);

foreach (var runs in result.Runs.GroupBy(run => run.Solver))
{
    Console.WriteLine($"{runs.Key}: mean RMSE {runs.Average(run => run.RmsePosition):F2} m, {runs.Count(run => run.Catastrophic)} catastrophic of {runs.Count()}");
}

foreach (var warning in result.Warnings)
{
    Console.Error.WriteLine(warning);
}

Console.WriteLine($"The report is {Path.Combine(folder, "report.html")}");
return result.Runs.All(run => run.RmsePosition is not null) ? 0 : 1;

// How far do just two steps from odometry get?
internal sealed class TwoSteps : ISolver
{
    public string Name => "two-steps";

    public SolveResult Solve(Dataset dataset) =>
        LevenbergMarquardt.Minimize(dataset, OdometrySeed.Of(dataset).Estimate!, new LmOptions { MaxIterations = 2 });
}
