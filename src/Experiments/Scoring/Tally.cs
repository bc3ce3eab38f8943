using MathNet.Numerics.Statistics;
using SlamBench.Grid;

namespace SlamBench.Scoring;

/// <summary>Statistics of some runs of one solver. As in the paper, errors include catastrophic runs and leave out unsolved ones.</summary>
internal sealed class Tally(IReadOnlyList<RunRecord> records)
{
    public IReadOnlyList<RunRecord> Records => records;

    public int Runs => records.Count;

    public int Catastrophic => records.Count(record => record.Catastrophic);

    public int Unsolved => records.Count(record => !record.IsSolved);

    public int Failures => Catastrophic + Unsolved;

    /// <summary>The mean position RMSE; null if no run was solved.</summary>
    public Interval? Rmse { get; } = records.Any(record => record.IsSolved) ? Interval.OfMean([.. records.Select(record => record.RmsePosition).OfType<double>()]) : null;

    public int NeesRuns => records.Count(record => record.Nees is not null);

    public double? Mean(Func<RunRecord, double?> quantity) => records.Average(quantity);

    /// <summary>Over the solved runs.</summary>
    public double? Median(Func<RunRecord, double?> quantity) =>
        records.Where(record => record.IsSolved).Select(quantity).OfType<double>().Median() is var median && double.IsNaN(median) ? null : median;
}

/// <summary>One solver in one cell, with what it is measured against.</summary>
internal sealed record CellSummary(Cell Cell, string Solver, Tally Tally, FloorEntry? Floor, PublishedCell? Published);

/// <summary>One solver over several cells.</summary>
internal sealed class SolverSummary(string solver, IReadOnlyList<CellSummary> cells)
{
    public string Solver => solver;

    public Tally Tally { get; } = new([.. cells.SelectMany(cell => cell.Tally.Records)]);

    /// <summary>The geometric mean over cells of the mean RMSE divided by the floor's; null unless every cell has both.</summary>
    public double? FloorRatio { get; } = cells.Count > 0 && cells.All(cell => cell.Tally.Rmse is not null && cell.Floor is not null)
        ? Math.Exp(cells.Average(cell => Math.Log(Math.Max(cell.Tally.Rmse!.Value.Value / cell.Floor!.Mean, 1e-12))))
        : null;

    public double? MedianSeconds => Tally.Median(record => record.Seconds);
}
