using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.LmGraphSlam;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>How often <c>robust</c> recovers from each <see cref="Trouble"/>, beside a Cauchy loss.</summary>
internal static class RobustTrial
{
    /// <summary>
    /// A run recovers if, aligned, it ends within this RMS distance of the optimum of its true measurements.
    /// </summary>
    private const double RecoveredMetres = 0.25;

    private const double FarMetres = 1, OverAuto = 1.5;

    private static readonly ReadOptions Mending = new() { RepairInformation = true };

    /// <param name="kinds">The names of the troubles.</param>
    /// <param name="draws">The runs' numbers. A trouble with nothing false has only the first.</param>
    /// <param name="withCauchy">Whether to try the Cauchy loss too.</param>
    /// <param name="files">The clean graphs.</param>
    public static void Print(string[] kinds, int[] draws, bool withCauchy, string[] files)
    {
        List<Run> runs = [];
        WarmUpOn(files[0]);
        foreach (var file in files)
        {
            var recorded = Read(file);
            var problem = new AgainstOptimum(recorded);
            var auto = SolverCatalog.Find(SolverCatalog.Auto);
            var autoSeconds = Enumerable.Range(0, 5).Min(_ => Workloads.Seconds(() => auto.Solve(recorded.Dataset)));
            foreach (var trouble in Trouble.All.Where(trouble => kinds.Contains(trouble.Name)))
            {
                foreach (var draw in trouble.Share == 0 ? draws[..1] : draws)
                {
                    runs.Add(Try(problem, trouble, draw, withCauchy, autoSeconds));
                    Console.Error.WriteLine(runs[^1]);
                }
            }
        }

        Console.Write(Markdown.Of([TableOf(runs, withCauchy)]));
    }

    public static void WarmUpOn(string file)
    {
        var problem = new AgainstOptimum(Read(file));
        var graph = Trouble.All.First(trouble => trouble.Name == "independent-10").Draw(problem, run: 1).Graph;
        WarmUp.UntilSteady(() => SolverCatalog.Find(SolverCatalog.Robust).Solve(graph));
    }

    public static RecordedFile Read(string file) =>
        new(DatasetName.Expand(file, new(), _ => { })[0], Mending, _ => { });

    private static Run Try(AgainstOptimum problem, Trouble trouble, int draw, bool withCauchy, double autoSeconds)
    {
        var (graph, goal) = trouble.Draw(problem, draw);
        SolveResult result = null!;
        var seconds = Workloads.Seconds(() => result = SolverCatalog.Find(SolverCatalog.Robust).Solve(graph));
        var ofAuto = trouble.IsInOdometry ? ErrorOf(SolverCatalog.Find(SolverCatalog.Auto).Solve(graph).Answer) : 0;
        var allowed = Math.Max(RecoveredMetres, OverAuto * ofAuto);
        return new(problem.Description.Label, trouble.Name, draw, ErrorOf(result.Answer), allowed)
        {
            CauchyError = withCauchy ? ErrorOf(Cauchy(graph)) : null,
            IsInOdometry = trouble.IsInOdometry,
            Rejected = result.Rejected?.Count,
            TimeOverAuto = seconds / autoSeconds,
            Message = result.Message,
        };

        double ErrorOf(IEstimate? estimate) =>
            estimate is null
                ? double.PositiveInfinity
                : EstimateError.Of(estimate, new(goal), align: true).RmsePosition;
    }

    /// <summary>A Cauchy loss of width 1 on the closures, by reweighting from dead reckoning.</summary>
    private static IEstimate? Cauchy(FactorGraph graph)
    {
        const int Rounds = 30;
        var isStep = new Route(graph.Topology).IsStep;
        IEstimate? estimate = graph.DeadReckoning();
        for (var round = 0; round < Rounds && estimate is not null; round++)
        {
            var weights = graph.Terms(estimate)
                .Select((chi2, index) => isStep.ElementAtOrDefault(index) ? 1 : 1 / (1 + chi2));
            var weighted = graph.Weighted([.. weights]);
            estimate = LocalMinimum.Near(weighted, estimate, new LmOptions { MaxIterations = 2 }).Answer;
        }

        return estimate;
    }

    private static Table TableOf(List<Run> runs, bool withCauchy)
    {
        string[] header =
            ["trouble", "recovered", "worst error", "Cauchy", "over 1 m out: unsure", "recovered: unsure", "most time"];
        var kinds = runs.GroupBy(run => run.Trouble);
        var rows = kinds.Select(kind => RowOf(kind.Key, [.. kind]))
            .Append(RowOf("all but slip and skid", runs.FindAll(run => !run.IsInOdometry)))
            .Append(RowOf("all", runs));
        string[] notes =
        [
            $"Sets: {string.Join(", ", runs.Select(run => run.Set).Distinct())}.",
            Invariant($"Draws {runs.Min(run => run.Draw)} to {runs.Max(run => run.Draw)}. ")
                + "Time is over auto's on the clean file.",
        ];
        return new("robust", header, [.. rows], [.. notes]);

        string[] RowOf(string name, List<Run> all) =>
        [
            name,
            Share(all, run => run.Recovers),
            Invariant($"{all.Select(run => run.Error).DefaultIfEmpty().Max():0.00} m"),
            withCauchy ? Share(all, run => run.CauchyError <= run.Limit) : "",
            Share(all.FindAll(run => run.Error > FarMetres), run => run.IsUnsure),
            Share(all.FindAll(run => run.Recovers), run => run.IsUnsure),
            Invariant($"{all.Select(run => run.TimeOverAuto).DefaultIfEmpty().Max():0}×"),
        ];

        static string Share(List<Run> all, Func<Run, bool> counts) => Invariant($"{all.Count(counts)} of {all.Count}");
    }

    private sealed record Run(string Set, string Trouble, int Draw, double Error, double Limit)
    {
        public double? CauchyError { get; init; }

        public bool IsInOdometry { get; init; }

        public int? Rejected { get; init; }

        public double TimeOverAuto { get; init; }

        public string? Message { get; init; }

        public bool Recovers => Error <= Limit;

        public bool IsUnsure => Message?.Contains(RobustSolver.Unsure, StringComparison.Ordinal) == true;

        public override string ToString() => Invariant(
            $"{(Recovers ? "ok  " : "MISS")} {Set} {Trouble} {Draw}: {Error:0.000} m, ")
            + Invariant($"{Rejected} rejected, {TimeOverAuto:0}× {Message}");
    }
}
