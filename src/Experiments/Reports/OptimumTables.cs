using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;
using SlamBench.Statistics;
using static SlamBench.Reports.Words;

namespace SlamBench.Reports;

/// <summary>The tables of problems that have a reference optimum: who reaches it, how fast, and from where.</summary>
internal static class OptimumTables
{
    /// <summary>Beyond this many solvers, each is compared with the first alone.</summary>
    private const int MostSolversInAllPairs = 5;

    /// <summary>Marks a gap that is within reach only once rounding is allowed for.</summary>
    private const string RoundingMark = "*";

    /// <summary>Marks a gap that is mostly rounding, of which there is too much to allow for.</summary>
    private const string DigitsMark = "?";

    public static List<Table> All(Analysis analysis) =>
        analysis.HasGaps && analysis.Cells.Count > 0
            ? [Datasets(analysis), .. Ratios(analysis), Starts(analysis)]
            : [];

    private static Table Datasets(Analysis analysis)
    {
        List<string[]> rows = [];
        foreach (var map in analysis.Maps)
        {
            foreach (var cell in analysis.CellsOf(map))
            {
                var summaries = analysis.Solvers.Select(solver => analysis.At(cell, solver)).OfType<CellSummary>();
                foreach (var (index, summary) in summaries.Index())
                {
                    var (dataset, poses, bestChi2) = index == 0 ? Describe(map, cell) : ("", "", "");
                    rows.Add([dataset, summary.Solver, poses, bestChi2, .. Figures(summary.Tally)]);
                }
            }
        }

        var sources = analysis.Maps.GroupBy(map => map.ReferenceFrom).ToList();
        var origin = sources.Select(maps => maps.Key + (sources.Count > 1 ? $" for {Labels(maps)}" : ""));
        List<string> notes =
        [
            "Gap, time and iterations are medians. "
            + "The gap is chi2 over the reference optimum, as a percentage or with × as a multiple; "
            + $"a negative one beats the reference. A run within {Percent(Score.Reached)} of it is at the optimum.",
            $"The reference is from {string.Join("; from ", origin)}.",
        ];
        notes.AddRange(ProofNotes(analysis));
        notes.AddRange(RoundingNotes(analysis));
        if (analysis.Results.Records.Any(record => record.HasTooFewDigits))
        {
            notes.Add($"{DigitsMark} Here {OutputRounding.TooFewDigits}: {OutputRounding.Remedy}.");
        }

        string[] header = ["dataset", "solver", "poses", "best chi2", "at optimum", "gap", "time", "iterations"];
        return new Table("Datasets by solvers", header, [.. rows], notes) { TextColumns = 2 }.Without(Absent);

        static (string Dataset, string Poses, string BestChi2) Describe(MapEntry map, Cell cell)
        {
            var bestChi2 = map.Reference is { } chi2 ? Invariant($"{chi2:G7}") : "per run";
            return (cell.ToString(), Invariant($"{map.Poses}"), bestChi2);
        }
    }

    private static IEnumerable<string> ProofNotes(Analysis analysis) =>
        from map in analysis.Maps
        where map.ReferenceIsProved is not null
        group map by map.ReferenceIsProved == true into maps
        orderby maps.Key descending
        let scope = maps.Count() == analysis.Maps.Count ? "" : $" on {Labels(maps)}"
        select maps.Key
            ? $"It is proved to be the least chi2 that any estimate can have{scope}."
            : $"It is only the best known, and not proved{scope}.";

    private static string Labels(IEnumerable<MapEntry> maps) => List([.. maps.Select(map => map.Label)]);

    private static string[] Figures(Tally tally)
    {
        var gap = tally.Unsolved == tally.Runs
            ? tally.Records[0].Status
            : Gap(tally.Median(record => record.GapBeforeRounding));
        return
        [
            Invariant($"{tally.Reached} of {tally.Runs}"),
            gap + (tally.ReachedBeforeRounding > 0 ? RoundingMark : "")
                + (tally.Records.Any(record => record.HasTooFewDigits) ? DigitsMark : ""),
            Duration(tally.Median(record => record.Seconds)),
            tally.Median(record => record.Iterations) is { } iterations ? Invariant($"{iterations:0}") : Absent,
        ];
    }

    private static IEnumerable<string> RoundingNotes(Analysis analysis) =>
        from summary in analysis.Cells
        where summary.Tally.ReachedBeforeRounding > 0
        group summary by summary.Solver into cells
        let records = cells.SelectMany(cell => cell.Tally.Records)
        let largest = records.Where(record => record.ReachesOptimum).Max(record => record.Chi2Gap)
        let maps = List([.. cells.Select(cell => cell.Cell.Map).Distinct()])
        select $"{RoundingMark} {cells.Key} writes few digits, and that rounding is allowed for. "
            + $"As written, its gap on {maps} is up to {Percent(largest)}.";

    private static Table[] Ratios(Analysis analysis)
    {
        var solvers = analysis.Solvers;
        string[][] rows =
        [
            .. from other in solvers.Take(solvers.Count <= MostSolversInAllPairs ? solvers.Count : 1)
               from solver in solvers.Skip(solvers.IndexOf(other) + 1)
               let ratio = new PairedRatio(analysis, solver, other)
               where ratio.Cells > 0
               let time = WithInterval(ratio.Of(record => record.Seconds))
               let iterations = WithInterval(ratio.Of(record => record.Iterations))
               select new[] { solver, other, Invariant($"{ratio.Cells}"), time, iterations },
        ];
        const string Note = "Geometric means of the first solver's figure over the second's [95% bootstrap interval], "
            + "on the runs where both reached the optimum.";
        string[] header = ["solver", "over", "datasets", "time", "iterations"];
        var table = new Table("Paired ratios", header, rows, [Note]) { TextColumns = 2 };
        return rows is [] ? [] : [table.Without(Absent)];
    }

    private static Table Starts(Analysis analysis)
    {
        var rows = analysis.Manifest.Grid.Solvers
            .Select(solver => new[] { solver.Name, StartOf(analysis, solver), TimingOf(analysis, solver) });
        var hasProgram = analysis.Manifest.Grid.Solvers.Any(solver => solver.Kind == SolverKind.External);
        string[] notes = hasProgram
            ? [.. analysis.Manifest.GuessWarnings().Select(warning => $"Warning: {warning}.")]
            : [];
        string[] header = ["solver", "is started from", "its time is"];
        return new("Who started from what", header, [.. rows], notes) { TextColumns = 3 };
    }

    private static string StartOf(Analysis analysis, SolverEntry solver) => solver.Kind switch
    {
        SolverKind.BuiltIn => SolverCatalog.StartOf(solver.Name),
        SolverKind.External => string.Join("; ", InitialGuesses(analysis)),
        _ => "its own seed",
    };

    /// <summary>The commonest comes first, and only the others name their maps.</summary>
    private static IEnumerable<string> InitialGuesses(Analysis analysis) => analysis.Maps
        .GroupBy(map => map.Guess)
        .OrderByDescending(maps => maps.Count())
        .Select((maps, i) => i == 0 ? maps.Key : $"{maps.Key} on {Labels(maps)}");

    private static string TimingOf(Analysis analysis, SolverEntry solver)
    {
        var records = analysis.Results.Records.Where(record => record.Solver == solver.Name);
        return List([.. records.Select(record => Covered(record.Timing)).Distinct()]);

        static string Covered(string? timing) => timing switch
        {
            Timing.Reported => "as it reports",
            Timing.WholeProcess => "of its whole process",
            _ => "of the solve, with its seed",
        };
    }
}
