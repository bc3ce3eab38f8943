using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Statistics;
using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Reports;
using SlamBench.Solvers;
using SlamBench.Sparse;

namespace SlamBench.Benchmarks;

/// <summary>The 3D solver beside Ceres, and its growth with size.</summary>
internal static class SpatialBenchmarks
{
    private const int Rounds = 5, OurRepeats = 3;

    public static void PrintAgainstCeres(string driver, string[] files)
    {
        string[] header = ["set", "Ceres's library", "step", "Ceres's", "ratio", "auto", "Ceres", "ratio", "GFLOP by minimum degree", "as ordered", "GFLOP/s", "peak"];
        string[] notes = [Invariant($"Medians of {Rounds} alternating rounds. Ceres starts at auto's seed, whose time counts for auto alone.")];
        Console.Write(Markdown.Of([new("3D against Ceres", header, [.. files.Select(file => Compare(driver, file))], notes) { TextColumns = 2 }]));
    }

    public static void PrintScaling()
    {
        var auto = SolverCatalog.Find("auto");
        var rows = new[] { (50, 100), (158, 317) }.Select(size =>
        {
            var dataset = Workloads.Torus(size.Item1, size.Item2);
            WarmUp.UntilSteady(() => auto.Solve(dataset));
            var (result, seconds) = SolveTimer.Median(auto, dataset, OurRepeats);
            using var scope = Workspace.Open();
            var before = Workspace.BytesTaken;
            var refiner = new Refiner3(dataset);
            var megabytes = (Workspace.BytesTaken - before) / 1e6;
            return new[] { Invariant($"{dataset.PoseCount}"), Words.Duration(seconds), Invariant($"{result.Factorizations}"), Invariant($"{megabytes:0} MB"), Giga(Flops(refiner, refiner.Problem.Order)) };
        });
        Console.Write(Markdown.Of([new("auto on a torus", ["poses", "time", "factorisations", "matrices and factors", "GFLOP each"], [.. rows], [])]));
    }

    private static string[] Compare(string driver, string file)
    {
        using var scope = Workspace.Open();
        var dataset = GraphFile.Read(file, new() { RepairInformation = true }).RequireDataset3();
        var (auto, refiner) = (SolverCatalog.Find("auto"), new Refiner3(dataset));
        var (seed, optimum) = (ChordalSeed.Of(refiner).Estimate3!, auto.Solve(dataset).Cost);
        var (problem, step) = (refiner.Problem, Workspace.Take<double>(refiner.Problem.RightSide.Length));
        var (state, next) = (problem.StateAt(seed), problem.NewState());
        WarmUp.UntilSteady(() => auto.Solve(dataset));
        WarmUp.UntilSteady(Step);
        var library = ((string[])["eigen", "suitesparse"]).MinBy(name => CeresDriver.Solve(driver, name, dataset, seed).Seconds)!;
        var rounds = Enumerable.Range(0, Rounds).Select(_ => (
            Ceres: CeresDriver.Solve(driver, library, dataset, seed),
            Whole: SolveTimer.Median(auto, dataset, OurRepeats).Seconds,
            Step: Median(Step),
            Factor: Median(() => refiner.Cholesky.Factorize()),
            Peak: PeakFlops())).ToList();
        if (Math.Abs(rounds[0].Ceres.Chi2 / optimum - 1) > 1e-5)
        {
            throw InputException.In(file, Invariant($"Ceres ends at chi2 {rounds[0].Ceres.Chi2} and auto at {optimum}, so their times do not compare"));
        }

        var (graph, flops) = (problem.Equations.Matrix.Graph, Flops(refiner, problem.Order));
        return
        [
            Path.GetFileNameWithoutExtension(file), library,
            .. Pair([.. rounds.Select(round => (round.Step, round.Ceres.StepSeconds))]),
            .. Pair([.. rounds.Select(round => (round.Whole, round.Ceres.Seconds))]),
            Giga(Flops(refiner, MinimumDegree.Order(graph.Links, graph.BlockCount))), Giga(flops),
            Giga(flops / rounds.Select(round => round.Factor).Median()), Giga(rounds.Select(round => round.Peak).Median()),
        ];

        void Step()
        {
            problem.Linearize(state);
            refiner.Cholesky.FactorizeAndSolve(problem.RightSide, step);
            problem.Move(next, state, step);
            problem.CostAt(next);
        }
    }

    private static double Median(Action work) => Enumerable.Range(0, OurRepeats).Select(_ => Workloads.Seconds(work)).Median();

    private static string[] Pair((double Ours, double Theirs)[] times) =>
    [
        Words.Duration(times.Select(time => time.Ours).Median()), Words.Duration(times.Select(time => time.Theirs).Median()),
        Invariant($"{times.Select(time => time.Theirs / time.Ours).Median():0.0}×"),
    ];

    private static string Giga(double count) => Words.Number(count / 1e9);

    private static double Flops(Refiner3 refiner, Buffer<int> order) => new EliminationTree(refiner.Cholesky.Structure.Graph, order).Flops;

    /// <summary>The rate of the widest fused multiply-adds when they wait for nothing.</summary>
    private static double PeakFlops() => Vector512.IsHardwareAccelerated ? PeakFlops<Eight>() : PeakFlops<Four>();

    private static double PeakFlops<T>()
        where T : struct, ITileColumn<T>
    {
        const int Turns = 5_000_000, Sums = 10;
        return 2.0 * Turns * Sums * T.Rows / Workloads.Seconds(() => Spin<T>(Turns, 1e-9));
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T Spin<T>(int turns, double value)
        where T : struct, ITileColumn<T>
    {
        T x = T.All(value), a = T.All(0), b = T.All(1), c = T.All(2), d = T.All(3), e = T.All(4), f = T.All(5), g = T.All(6), h = T.All(7), i = T.All(8), j = T.All(9);
        for (var turn = 0; turn < turns; turn++)
        {
            a.AddProduct(x, x);
            b.AddProduct(x, x);
            c.AddProduct(x, x);
            d.AddProduct(x, x);
            e.AddProduct(x, x);
            f.AddProduct(x, x);
            g.AddProduct(x, x);
            h.AddProduct(x, x);
            i.AddProduct(x, x);
            j.AddProduct(x, x);
        }

        return a - b - c - d - e - f - g - h - i - j;
    }
}
