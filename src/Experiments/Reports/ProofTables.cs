using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Scoring;
using SlamBench.Statistics;
using static SlamBench.Reports.Words;

namespace SlamBench.Reports;

/// <summary>The table of a certified grid: who reaches the proved optimum, and whose fault a catastrophe is.</summary>
internal static class ProofTables
{
    private const string OnOutliers =
        "With outliers, the optimum is that of the true measurements alone. A solver that keeps false ones, or "
        + "misplaces a landmark for them, is above it with no local minimum to blame.";

    public static List<Table> All(Analysis analysis)
    {
        if (!analysis.Manifest.Grid.Certify || analysis.Cells.Count == 0)
        {
            return [];
        }

        var rows =
            from map in analysis.Maps
            from solver in analysis.SolversOn(map)
            select (string[])[map.Label, solver.Solver, .. Counts(solver.Tally.Records, IsOptimumFarOut)];
        var runs = analysis.Results.Records.Where(record => record.IsSolved).GroupBy(record => record.Key).ToList();
        string[] notes =
        [
            Invariant($"The optimum is proved in {runs.Count(run => run.Any(IsProved))} of {runs.Count} runs. ")
                + $"An estimate within {Percent(Score.Reached)} of its chi2 is at it.",
            "The last three columns part the catastrophic runs. One is stuck if its proved optimum is not catastrophic: "
                + "the solver ended in a local minimum, or short of any. "
                + "If the optimum is that far out too, no solver of chi2 could have done better.",
            .. analysis.Manifest.Grid.Outliers is [0] ? [] : new[] { OnOutliers },
        ];
        string[] header =
            ["map", "solver", "at proved optimum", "catastrophic", "stuck", "optimum that far out", "no proof"];
        return [new("Against the proved optimum", header, [.. rows], notes) { TextColumns = 2 }];

        bool IsOptimumFarOut(RunRecord run) => run.OptimumRmsePosition > analysis.Manifest.ThresholdOf(run.Key.Cell);
    }

    private static bool IsProved(RunRecord run) => run.Chi2LowerBound is not null;

    private static string[] Counts(IReadOnlyList<RunRecord> runs, Func<RunRecord, bool> isOptimumFarOut)
    {
        var catastrophic = runs.Where(run => run.Catastrophic).ToList();
        return
        [
            Invariant($"{runs.Count(run => IsProved(run) && run.ReachesOptimum)} of {runs.Count(IsProved)}"),
            Invariant($"{catastrophic.Count}"),
            Invariant($"{catastrophic.Count(run => IsProved(run) && !isOptimumFarOut(run))}"),
            Invariant($"{catastrophic.Count(run => IsProved(run) && isOptimumFarOut(run))}"),
            Invariant($"{catastrophic.Count(run => !IsProved(run))}"),
        ];
    }
}
