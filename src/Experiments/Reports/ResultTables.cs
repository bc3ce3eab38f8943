using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;
using SlamBench.Solvers;
using SlamBench.Statistics;
using static SlamBench.Reports.Words;

namespace SlamBench.Reports;

/// <summary>The tables of errors, one of each kind per map.</summary>
internal static class ResultTables
{
    /// <summary>The paper's Table I, ours beside theirs. Empty if neither of the paper's solvers was run.</summary>
    public static List<Table> Paper(Analysis analysis) => analysis.PaperSolvers is []
        ? []
        : [.. analysis.Maps.Select(map => Paper(analysis, map, analysis.PaperSolvers))];

    public static List<Table> Errors(Analysis analysis) =>
    [
        .. from map in analysis.Maps
           where analysis.SolversOn(map).Any(solver => solver.Tally.Rmse is not null)
           select analysis.HasFloor(map) ? AgainstFloor(analysis, map) : WithoutFloor(analysis, map),
    ];

    /// <summary>It takes noise that was drawn: one recorded run says nothing of a covariance.</summary>
    public static List<Table> Consistency(Analysis analysis) =>
    [
        .. from map in analysis.Maps
           where analysis.Axes.Count > 0 && analysis.SolversOn(map).Any(solver => solver.Tally.NeesRuns > 0)
           select Consistency(analysis, map),
    ];

    public static List<Table> Rejections(Analysis analysis) =>
        analysis.Manifest.Grid.Outliers is [0] ? [] : [.. analysis.Maps.Select(map => Rejections(analysis, map))];

    public static List<Table> Overview(Analysis analysis)
    {
        if (analysis.Axes.Count == 0 || analysis.Cells.Count == 0)
        {
            return [];
        }

        var solvers = analysis.SolversOn(null);
        var rows = solvers.Select(solver => new[]
        {
            solver.Solver,
            Ratio(solver.FloorRatio),
            Invariant($"{solver.Tally.Catastrophic} of {solver.Tally.Runs}"),
            Invariant($"{solver.Tally.Unsolved}"),
            Number(solver.Tally.Mean(record => record.Nees)),
            Duration(solver.MedianSeconds),
        });
        const string OnNees = "An honest solver's mean NEES is near 3 in the plane and 6 in 3D. "
            + "The mean is over all solved runs, so a few that are confidently wrong can dominate it.";
        string[] notes = solvers.Any(solver => solver.Tally.NeesRuns > 0) ? [OnNees] : [];
        string[] header = ["solver", "RMSE/floor", "catastrophic", "unsolved", "mean NEES", "median time"];
        return [new Table("All runs", header, [.. rows], notes) { TextColumns = 1 }.Without(Absent)];
    }

    private static Table Consistency(Analysis analysis, MapEntry map)
    {
        const string Note = "Mean NEES per pose, with the 95% range for an honest solver. "
            + "Above the range, a solver is surer than its errors justify. One catastrophic run dominates its cell.";
        var header = Header(analysis, ["expected", .. analysis.Solvers]);
        var rows = Rows(analysis, map, cell => [ExpectedNees(analysis, cell), .. PerSolver(analysis, cell, MeanNees)]);
        return new($"{map.Title}: consistency of the claimed covariances", header, rows, [Note]);

        static string MeanNees(CellSummary? summary) => Number(summary?.Tally.Mean(record => record.Nees));
    }

    private static Table Rejections(Analysis analysis, MapEntry map)
    {
        var kind = analysis.Manifest.Grid.OutlierKind.Name();
        var header = Header(analysis, analysis.Solvers.SelectMany(Columns));
        var rows = Rows(analysis, map, Entries);
        var rule = Threshold(analysis, map) is { } threshold
            ? $"A run recovers if its {ErrorName(map)} is within {threshold}."
            : "There is no floor to say what recovers; --failure-threshold sets a distance.";
        const string Rest = "Precision and recall are means, for solvers that say what they rejected; "
            + "the time is the median.";
        return new Table($"{map.Title}: {kind} outliers", header, rows, [$"{rule} {Rest}"]).Without(Absent);

        static string[] Columns(string solver) => [$"{solver} recovers", "precision", "recall", "time"];

        string[] Entries(Cell cell) =>
            [.. analysis.Solvers.SelectMany(solver => Rejections(analysis, analysis.At(cell, solver)))];
    }

    private static Table WithoutFloor(Analysis analysis, MapEntry map)
    {
        var rows = Rows(analysis, map, cell => MeanErrors(analysis, cell));
        var above = Threshold(analysis, map) is { } threshold ? $"runs above {threshold}" : "no threshold is set";
        var note = $"Mean {ErrorName(map)} in metres ({above}, unsolved runs).";
        if (map.IsAgainstOptimum)
        {
            note += " The dataset has no truth, so this is how far the outliers moved the estimate, and not its error.";
        }

        return new($"{map.Title}: {ErrorName(map)}", Header(analysis, analysis.Solvers), rows, [note]);
    }

    private static Table AgainstFloor(Analysis analysis, MapEntry map)
    {
        var header = Header(analysis, ["floor", .. analysis.Solvers]);
        var rows = Rows(analysis, map, Entries);
        var totals = analysis.SolversOn(map).Select(Total);
        string[] all = [.. analysis.Axes.Select((_, i) => i == 0 ? "all" : ""), "1.00×", .. totals];
        var note = $"Mean position RMSE in metres (runs above {Threshold(analysis, map)}, unsolved runs). "
            + "The floor is the mean RMSE of an estimator on the bound. "
            + "The last row is the geometric mean of the ratio to it.";
        return new($"{map.Title}: every solver against the Cramér-Rao floor", header, [.. rows, all], [note]);

        string[] Entries(Cell cell) => [Number(analysis.Manifest.FloorOf(cell)?.Mean), .. MeanErrors(analysis, cell)];

        static string Total(SolverSummary solver) =>
            $"{Ratio(solver.FloorRatio)} {Brackets(solver.Tally.Catastrophic, solver.Tally.Unsolved)}";
    }

    private static Table Paper(Analysis analysis, MapEntry map, string[] solvers)
    {
        var verdict = PaperVerdict.Of(analysis, map);
        var legend = "α scales the sensor's noise and β odometry's. "
            + "Entries are the mean position RMSE in metres [its 95% bootstrap interval] "
            + $"(runs above {Threshold(analysis, map)}, unsolved runs).";
        var header = Header(analysis, solvers.SelectMany(Columns));
        var rows = Rows(analysis, map, cell => [.. solvers.SelectMany(solver => Entries(analysis.At(cell, solver)))]);
        return new($"{map.Title}: Table I", header, rows, verdict is null ? [legend] : [legend, verdict.Sentence]);

        string[] Columns(string solver) =>
            Beside(solver, solver == SolverCatalog.Rfm ? "paper RFM-SLAM" : "paper GTSAM");

        string[] Entries(CellSummary? ours) => Beside(Entry(ours, withInterval: true), Entry(ours?.Published));

        string[] Beside(string ours, string published) => verdict is null ? [ours] : [ours, published];
    }

    private static string[] Rejections(Analysis analysis, CellSummary? summary)
    {
        var tally = summary?.Tally;
        var canTell = summary is not null && analysis.Manifest.ThresholdOf(summary.Cell) is not null;
        double?[] shares = [tally?.Mean(record => record.Precision), tally?.Mean(record => record.Recall)];
        return
        [
            canTell ? Invariant($"{tally!.Runs - tally.Failures} of {tally.Runs}") : Absent,
            .. shares.Select(share => share is null ? Absent : Invariant($"{share:0.000}")),
            Duration(tally?.Median(record => record.Seconds)),
        ];
    }

    /// <summary>In words; null if nothing is catastrophic on this map.</summary>
    private static string? Threshold(Analysis analysis, MapEntry map)
    {
        if (map.FailureThreshold is null && analysis.HasFloor(map))
        {
            return Invariant($"{Manifest.FloorsToFailure} times the floor");
        }

        var source = map is { FailureThreshold: null, Extent: not null }
            ? $", {Percent(Manifest.ExtentToFailure)} of the map's extent"
            : "";
        var metres = analysis.Manifest.ThresholdOf(analysis.CellsOf(map).First());
        return metres is null ? null : Invariant($"{metres:G4} m{source}");
    }

    private static string[] Header(Analysis analysis, IEnumerable<string> columns) =>
        [.. analysis.Axes.Select(axis => axis.Symbol), .. columns];

    private static List<string[]> Rows(Analysis analysis, MapEntry map, Func<Cell, string[]> entries)
    {
        return [.. analysis.CellsOf(map).Select(Row)];

        string[] Row(Cell cell) => [.. analysis.Axes.Select(axis => Level(axis.LevelOf(cell))), .. entries(cell)];
    }

    private static string[] PerSolver(Analysis analysis, Cell cell, Func<CellSummary?, string> entry) =>
        [.. analysis.Solvers.Select(solver => entry(analysis.At(cell, solver)))];

    private static string[] MeanErrors(Analysis analysis, Cell cell) =>
        PerSolver(analysis, cell, summary => Entry(summary, withInterval: false));

    private static string Entry(CellSummary? cell, bool withInterval)
    {
        if (cell?.Tally is not { } tally)
        {
            return Absent;
        }

        var rmse = withInterval ? WithInterval(tally.Rmse) : Number(tally.Rmse?.Value);
        return $"{rmse} {Brackets(tally.Catastrophic, tally.Unsolved)}";
    }

    private static string Entry(PublishedCell? cell) =>
        cell is null ? Absent : Invariant($"{cell.Rmse:0.000} {Brackets(cell.Catastrophic, cell.Unsolved)}");

    private static string Ratio(double? ratio) => ratio is null ? Absent : Number(ratio) + "×";

    private static string ExpectedNees(Analysis analysis, Cell cell)
    {
        var runs = analysis.Solvers.Max(solver => analysis.At(cell, solver)?.Tally.NeesRuns ?? 0);
        if (runs == 0)
        {
            return Absent;
        }

        var (low, high) = Nees.ExpectedRange(runs, analysis.Manifest.MapOf(cell.Map).PoseSize);
        return $"{Number(low)}–{Number(high)}";
    }
}
