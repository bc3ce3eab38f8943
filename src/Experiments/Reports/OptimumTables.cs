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
        analysis.HasGaps && analysis.Cells.Count > 0 ? [Datasets(analysis), .. Ratios(analysis), Starts(analysis)] : [];

    private static Table Datasets(Analysis analysis)
    {
        var rows = from map in analysis.Maps
                   from cell in analysis.CellsOf(map)
                   from entry in analysis.Solvers.Select(solver => analysis.At(cell, solver)).OfType<CellSummary>().Index()
                   let dataset = entry.Index == 0 ? Describe(map, cell) : ["", "", ""]
                   select (string[])[dataset[0], entry.Item.Solver, dataset[1], dataset[2], .. Figures(entry.Item.Tally)];
        var sources = analysis.Maps.GroupBy(map => map.ReferenceFrom).ToList();
        var origin = sources.Select(maps => maps.Key + (sources.Count > 1 ? $" for {List([.. maps.Select(map => map.Label)])}" : ""));
        List<string> notes =
        [
            "Gap, time and iterations are medians. The gap is chi2 over the reference optimum, as a percentage or with × as a multiple; "
            + $"a negative one beats the reference. A run within {Percent(Score.Reached)} of it is at the optimum.",
            $"The reference is from {string.Join("; from ", origin)}.",
        ];
        notes.AddRange(RoundingNotes(analysis));
        if (analysis.Results.Records.Any(record => record.HasTooFewDigits))
        {
            notes.Add($"{DigitsMark} Here {OutputRounding.TooFewDigits}: {OutputRounding.Remedy}.");
        }

        string[] header = ["dataset", "solver", "poses", "best chi2", "at optimum", "gap", "time", "iterations"];
        return new Table("Datasets by solvers", header, [.. rows], notes) { TextColumns = 2 }.Without(Absent);

        static string[] Describe(MapEntry map, Cell cell) =>
            [cell.ToString(), Invariant($"{map.Poses}"), map.Reference is { } chi2 ? Invariant($"{chi2:G7}") : "per run"];
    }

    private static string[] Figures(Tally tally)
    {
        var gap = tally.Unsolved == tally.Runs ? tally.Records[0].Status : Gap(tally.Median(record => record.GapBeforeRounding));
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
        let largest = cells.SelectMany(cell => cell.Tally.Records).Where(record => record.ReachesOptimum).Max(record => record.Chi2Gap)
        select $"{RoundingMark} {cells.Key} writes few digits, and that rounding is allowed for. "
            + $"As written, its gap on {List([.. cells.Select(cell => cell.Cell.Map).Distinct()])} is up to {Percent(largest)}.";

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
        const string Note = "Geometric means of the first solver's figure over the second's [95% bootstrap interval], on the runs where both reached the optimum.";
        var table = new Table("Paired ratios", ["solver", "over", "datasets", "time", "iterations"], rows, [Note]) { TextColumns = 2 };
        return rows is [] ? [] : [table.Without(Absent)];
    }

    private static Table Starts(Analysis analysis)
    {
        var guesses = analysis.Maps.GroupBy(map => map.Guess).OrderByDescending(maps => maps.Count())
            .Select((maps, i) => i == 0 ? maps.Key : $"{maps.Key} on {List([.. maps.Select(map => map.Label)])}");
        var rows = analysis.Manifest.Grid.Solvers.Select(solver => new[]
        {
            solver.Name,
            solver.Kind switch
            {
                SolverKind.BuiltIn => SolverCatalog.StartOf(solver.Name),
                SolverKind.External => string.Join("; ", guesses),
                _ => "its own seed",
            },
            List([.. analysis.Results.Records.Where(record => record.Solver == solver.Name).Select(record => Covered(record.Timing)).Distinct()]),
        });
        var hasProgram = analysis.Manifest.Grid.Solvers.Any(solver => solver.Kind == SolverKind.External);
        string[] notes = hasProgram ? [.. analysis.Manifest.GuessWarnings().Select(warning => $"Warning: {warning}.")] : [];
        return new("Who started from what", ["solver", "is started from", "its time is"], [.. rows], notes) { TextColumns = 3 };

        static string Covered(string? timing) => timing switch
        {
            Timing.Reported => "as it reports",
            Timing.WholeProcess => "of its whole process",
            _ => "of the solve, with its seed",
        };
    }
}
