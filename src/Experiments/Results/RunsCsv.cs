using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Results;

/// <summary>The columns of <c>runs.csv</c>.</summary>
internal static class RunsCsv
{
    private static readonly CsvColumn<RunRecord>[] Columns =
    [
        new("map", r => r.Map), new("sensor", r => r.Sensor), new("odometry", r => r.Odometry), new("run", r => r.Run),
        new("solver", r => r.Solver), new("status", r => r.Status),
        new("rmse_position", r => r.RmsePosition), new("rmse_heading_deg", r => r.RmseHeadingDegrees), new("rmse_landmark", r => r.RmseLandmark),
        new("chi2", r => r.Chi2), new("iterations", r => r.Iterations), new("factorizations", r => r.Factorizations),
        new("seconds", r => r.Seconds), new("catastrophic", r => r.Catastrophic),
        new("nees", r => r.Nees), new("allocated_bytes", r => r.AllocatedBytes), new("timing", r => r.Timing),
        new("calibration_seconds", r => r.CalibrationSeconds), new("message", r => r.Message), new("chi2_gap", r => r.Chi2Gap),
        new("outliers", r => r.Outliers), new("precision", r => r.Precision), new("recall", r => r.Recall),
        new("chi2_rounding", r => r.Chi2Rounding), new("chi2_gap_rounding", r => r.Chi2GapRounding),
        new("held_position", r => r.HeldPosition), new("held_heading_deg", r => r.HeldHeadingDegrees),
    ];

    private static readonly string[] Required = [.. Columns.Select(column => column.Name).TakeWhile(name => name != "nees")];

    /// <summary>The columns after the last that is never empty.</summary>
    private static readonly string[] OptionalAtEnd = [.. Columns.Select(column => column.Name).SkipWhile(name => name != "precision")];

    public static string Lines(IEnumerable<RunRecord> records) => string.Concat(records.Select(record => Csv.Line(Columns, record)));

    public static string Write(IEnumerable<RunRecord> records) => Csv.Table(Columns, records);

    /// <summary>The text without a last line that a killed process left unfinished.</summary>
    public static string WholeLines(string text) => text[..(text.AsSpan().LastIndexOfAny('\n', '\r') + 1)];

    /// <summary>Reads rows, each of which must belong to the manifest's experiment and appear once.</summary>
    public static List<RunRecord> Read(string path, string text, Manifest manifest)
    {
        var expected = manifest.RunKeys().ToHashSet();
        var cells = manifest.Cells().ToDictionary(cell => cell with { HasOneLevel = false }, cell => (cell, manifest.MapOf(cell.Map).HasTruth));
        var lineOf = new Dictionary<(RunKey, string), int>();
        return CsvRows.Read(path, text, Required, OptionalAtEnd, row =>
        {
            var record = Parse(row, cells);
            return !expected.Contains(record.Key) || manifest.Grid.Solvers.All(solver => solver.Name != record.Solver)
                ? throw row.Error($"{record.Key} of solver '{record.Solver}' is not part of the experiment in manifest.json")
                : lineOf.TryAdd((record.Key, record.Solver), row.Line)
                    ? record
                    : throw row.Error(Invariant($"{record.Key} of solver '{record.Solver}' is on line {lineOf[(record.Key, record.Solver)]} as well"));
        });
    }

    private static RunRecord Parse(CsvRows row, Dictionary<Cell, (Cell, bool)> cells)
    {
        var status = row.Text("status").ToLowerInvariant();
        var isSolved = RunStatus.WithEstimate.Contains(status);
        if (!isSolved && !RunStatus.WithoutEstimate.Contains(status))
        {
            throw row.Error($"the status {InputException.Quote(status)} is none of {string.Join(", ", RunStatus.WithEstimate.Concat(RunStatus.WithoutEstimate))}");
        }

        var written = new Cell(row.Text("map"), new(row.Number("sensor"), row.Number("odometry"))) { Outliers = row.OptionalNumber("outliers") ?? 0 };
        var (cell, hasTruth) = cells.GetValueOrDefault(written, (written, false));
        return new(new(cell, (int?)row.OptionalCount("run") ?? throw row.Error("run is empty")), row.Text("solver"), status)
        {
            RmsePosition = isSolved && hasTruth ? row.Number("rmse_position") : null,
            RmseHeadingDegrees = row.OptionalNumber("rmse_heading_deg"),
            RmseLandmark = row.OptionalNumber("rmse_landmark"),
            Chi2 = isSolved && !hasTruth ? row.Number("chi2") : row.OptionalNumber("chi2"),
            Chi2Gap = row.OptionalNumber("chi2_gap", least: -1),
            Chi2Rounding = row.OptionalNumber("chi2_rounding"),
            Chi2GapRounding = row.OptionalNumber("chi2_gap_rounding"),
            HeldPosition = row.OptionalNumber("held_position"),
            HeldHeadingDegrees = row.OptionalNumber("held_heading_deg"),
            Iterations = (int?)row.OptionalCount("iterations"),
            Factorizations = (int?)row.OptionalCount("factorizations"),
            Seconds = row.Number("seconds"),
            Catastrophic = row.Flag("catastrophic") && isSolved,
            Nees = row.OptionalNumber("nees"),
            Precision = row.OptionalNumber("precision"),
            Recall = row.OptionalNumber("recall"),
            AllocatedBytes = row.OptionalCount("allocated_bytes", long.MaxValue),
            Timing = row.OptionalText("timing"),
            CalibrationSeconds = row.OptionalNumber("calibration_seconds"),
            Message = row.OptionalText("message"),
        };
    }
}
