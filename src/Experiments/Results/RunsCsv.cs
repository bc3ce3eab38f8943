using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Scoring;

namespace SlamBench.Results;

/// <summary>The columns of <c>runs.csv</c>.</summary>
internal static class RunsCsv
{
    /// <summary>Scripts may rely on this order.</summary>
    private static readonly CsvColumn<RunRecord>[] Leading =
    [
        new("map", run => run.Map),
        new("sensor", run => run.Sensor),
        new("odometry", run => run.Odometry),
        new("run", run => run.Run),
        new("solver", run => run.Solver),
        new("status", run => run.Status),
        ColumnOf(Metrics.RmsePosition),
        ColumnOf(Metrics.RmseHeading),
        ColumnOf(Metrics.RmseLandmark),
        ColumnOf(Metrics.Chi2),
        new("iterations", run => run.Iterations),
        new("factorizations", run => run.Factorizations),
        new("seconds", run => run.Seconds),
        new("catastrophic", run => run.Catastrophic),
        ColumnOf(Metrics.Nees),
        new("allocated_bytes", run => run.AllocatedBytes),
        new("timing", run => run.Timing),
        new("calibration_seconds", run => run.CalibrationSeconds),
        new("message", run => run.Message),
        ColumnOf(Metrics.Chi2Gap),
        new("outliers", run => run.Outliers),
    ];

    private static readonly CsvColumn<RunRecord>[] Columns =
        [.. Leading.Concat(Metrics.All.Select(ColumnOf)).DistinctBy(column => column.Name)];

    private static readonly string[] Required =
        [.. Columns.Select(column => column.Name).TakeWhile(name => name != "nees")];

    /// <summary>The columns after the last that is never empty.</summary>
    private static readonly string[] OptionalAtEnd =
        [.. Columns.Select(column => column.Name).SkipWhile(name => name != "precision")];

    public static string Lines(IEnumerable<RunRecord> records) =>
        string.Concat(records.Select(record => Csv.Line(Columns, record)));

    public static string Write(IEnumerable<RunRecord> records) => Csv.Table(Columns, records);

    /// <summary>The text without a last line that a killed process left unfinished.</summary>
    public static string WholeLines(string text) => text[..(text.AsSpan().LastIndexOfAny('\n', '\r') + 1)];

    /// <summary>Reads rows, each of which must belong to the manifest's experiment and appear once.</summary>
    public static List<RunRecord> Read(string path, string text, Manifest manifest)
    {
        var expected = manifest.RunKeys().ToHashSet();
        var cells = manifest.Cells().ToDictionary(
            cell => cell with { HasOneLevel = false },
            cell => (cell, manifest.MapOf(cell.Map).HasTruth));
        var lineOf = new Dictionary<(RunKey, string), int>();
        return CsvRows.Read(path, text, Required, OptionalAtEnd, row =>
        {
            var record = Parse(row, cells);
            var (key, solver) = (record.Key, record.Solver);
            if (!expected.Contains(key) || manifest.Grid.Solvers.All(entry => entry.Name != solver))
            {
                throw row.Error($"{key} of solver '{solver}' is not part of the experiment in manifest.json");
            }

            if (!lineOf.TryAdd((key, solver), row.Line))
            {
                throw row.Error(Invariant($"{key} of solver '{solver}' is on line {lineOf[(key, solver)]} as well"));
            }

            return record;
        });
    }

    private static RunRecord Parse(CsvRows row, Dictionary<Cell, (Cell, bool)> cells)
    {
        var status = row.Text("status").ToLowerInvariant();
        var isSolved = RunStatus.WithEstimate.Contains(status);
        if (!isSolved && !RunStatus.WithoutEstimate.Contains(status))
        {
            var known = string.Join(", ", RunStatus.WithEstimate.Concat(RunStatus.WithoutEstimate));
            throw row.Error($"the status {InputException.Quote(status)} is none of {known}");
        }

        var written = new Cell(row.Text("map"), new(row.Number("sensor"), row.Number("odometry")))
        {
            Outliers = row.OptionalNumber("outliers") ?? 0,
        };
        var (cell, hasTruth) = cells.GetValueOrDefault(written, (written, false));
        var run = (int?)row.OptionalCount("run") ?? throw row.Error("run is empty");
        return new(new RunKey(cell, run), row.Text("solver"), status)
        {
            Values = new(ValueOf),
            Iterations = (int?)row.OptionalCount("iterations"),
            Factorizations = (int?)row.OptionalCount("factorizations"),
            Seconds = row.Number("seconds"),
            Catastrophic = row.Flag("catastrophic") && isSolved,
            AllocatedBytes = row.OptionalCount("allocated_bytes", long.MaxValue),
            Timing = row.OptionalText("timing"),
            CalibrationSeconds = row.OptionalNumber("calibration_seconds"),
            Message = row.OptionalText("message"),
        };

        double? ValueOf(Metric metric)
        {
            // A solved run is judged by its error, or by its chi2 where there is no truth.
            if (isSolved && metric == (hasTruth ? Metrics.RmsePosition : Metrics.Chi2))
            {
                return row.Number(metric.Column);
            }

            return metric == Metrics.RmsePosition ? null : row.OptionalNumber(metric.Column, metric.Least);
        }
    }

    private static CsvColumn<RunRecord> ColumnOf(Metric metric) => new(metric.Column, run => run.Values[metric]);
}
