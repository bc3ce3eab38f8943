using MathNet.Numerics.Statistics;
using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Reports;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>This build beside another one. They take turns, so that a change in the machine's speed hits both.</summary>
internal static class ReleaseComparison
{
    private const int Rounds = 9;

    /// <summary>Costs that differ by less than this share are the same minimum.</summary>
    private const double SameCost = 1e-5;

    /// <param name="other">The build to compare with.</param>
    /// <param name="solverName">A solver that both have.</param>
    /// <param name="driver">The Ceres driver, or "-" for none.</param>
    /// <param name="files">The datasets.</param>
    public static void PrintSpeed(ReleasedBuild other, string solverName, string driver, string[] files)
    {
        var (solver, rows) = (SolverCatalog.Find(solverName), new List<string[]>());
        List<double> gains = [], overCeres = [];
        foreach (var file in files)
        {
            var dataset = GraphFile.Read(file).RequireDataset();
            Func<double> ours = () => solver.Solve(dataset).Cost, theirs = other.Prepare(solverName, dataset);
            WarmUp.UntilSteady(() => _ = (ours(), theirs()));
            var times = Enumerable.Range(0, Rounds).Select(_ => (Theirs: Workloads.Seconds(() => theirs()), Ours: Workloads.Seconds(() => ours()))).ToList();
            var (seconds, cost) = (times.Select(time => time.Ours).Median(), ours());
            gains.Add(times.Select(time => time.Theirs / time.Ours).Median());
            var ceresArrives = driver != "-" && Math.Abs(CeresDriver.Solve(driver, "smooth", dataset).Chi2 / cost - 1) < SameCost;
            overCeres.AddRange(ceresArrives ? [GainOverCeres(driver, solver, dataset)] : []);
            rows.Add(
            [
                Path.GetFileNameWithoutExtension(file), Invariant($"{theirs():0.000}"), Invariant($"{cost:0.000}"),
                Words.Duration(times.Select(time => time.Theirs).Median()), Words.Duration(seconds), Invariant($"{gains[^1]:0.00}×"),
                driver == "-" ? "" : ceresArrives ? Invariant($"{overCeres[^1]:0.0}×") : "sticks",
            ]);
        }

        rows.Add(["geometric mean", "", "", "", "", Invariant($"{gains.GeometricMean():0.00}×"), overCeres is [] ? "" : Invariant($"{overCeres.GeometricMean():0.0}×")]);
        string[] header = ["set", "other's chi2", "chi2", "other's time", "time", "gain", "over Ceres"];
        Console.Write(Markdown.Of([new(solverName, header, [.. rows], [Invariant($"Medians of {Rounds} alternating rounds.")])]));
    }

    private static double GainOverCeres(string driver, AnySolver solver, Dataset dataset) => Enumerable.Range(0, Rounds)
        .Select(_ => CeresDriver.Solve(driver, "smooth", dataset).Seconds / SolveTimer.Median(solver, dataset, CeresDriver.Repeats).Seconds)
        .Median();

    /// <summary>How often <c>auto</c> reaches the minimum that a start at the truth reaches, or a lower one, on redrawn noise.</summary>
    public static void PrintReliability(ReleasedBuild other, int firstDraw, int lastDraw, string[] files)
    {
        double[] levels = [1, 2, 3];
        var (auto, rows, totals) = (SolverCatalog.Create("auto"), new List<string[]>(), new (int Theirs, int Ours)[levels.Length]);
        foreach (var file in files)
        {
            var dataset = GraphFile.Read(file).RequireDataset();
            var redraw = dataset.Graph.RedrawingAround(new StandInTruth(dataset, SolverCatalog.Optimum(dataset)!).Values);
            var counts = levels.Select(level => Count(redraw, level)).ToArray();
            totals = [.. totals.Zip(counts, (sum, count) => (sum.Theirs + count.Theirs, sum.Ours + count.Ours))];
            rows.Add([Path.GetFileNameWithoutExtension(file), .. counts.Select(Cell)]);
        }

        rows.Add(["all", .. totals.Select(Cell)]);
        Console.Write(Markdown.Of([new("auto", ["set", "1×", "2×", "3×"], [.. rows], [Invariant($"The other build's successes, then ours, in draws {firstDraw} to {lastDraw}.")])]));

        static string Cell((int Theirs, int Ours) count) => Invariant($"{count.Theirs}, {count.Ours}");

        (int Theirs, int Ours) Count(IRedrawing redraw, double level)
        {
            var outcomes = Enumerable.Range(firstDraw, lastDraw - firstDraw + 1).AsParallel().Select(draw =>
            {
                var noisy = (Dataset)redraw.At(level, new NoiseStream(new StreamKey().With(draw).With(level)).Normal);
                var goal = (1 + SameCost) * LocalMinimum.Near(noisy, redraw.Truth, new() { MaxIterations = 300 }).Cost;
                return (Theirs: other.Prepare("auto", noisy)() <= goal, Ours: auto.Solve(noisy).Cost <= goal);
            }).ToList();
            return (outcomes.Count(outcome => outcome.Theirs), outcomes.Count(outcome => outcome.Ours));
        }
    }
}
