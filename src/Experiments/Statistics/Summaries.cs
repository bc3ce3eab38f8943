using SlamBench.Problems;
using SlamBench.Results;

namespace SlamBench.Statistics;

/// <summary>One solver in one cell, with what it is measured against.</summary>
internal sealed record CellSummary(Cell Cell, string Solver, Tally Tally, FloorEntry? Floor, PublishedCell? Published);

/// <summary>One solver over several cells.</summary>
internal sealed class SolverSummary(string solver, IReadOnlyList<CellSummary> cells)
{
    // Zero has no logarithm, so the geometric means raise their values to these.
    private const double LeastRatio = 1e-12;
    private const double LeastSeconds = 1e-9;

    public string Solver => solver;

    public Tally Tally { get; } = new([.. cells.SelectMany(cell => cell.Tally.Records)]);

    /// <summary>
    /// The geometric mean over cells of the mean RMSE divided by the floor's; null unless every cell with a floor has
    /// an RMSE.
    /// </summary>
    public double? FloorRatio { get; } =
        GeometricMean([.. cells.Where(cell => cell.Floor is not null).Select(RatioToFloor)], LeastRatio);

    /// <summary>
    /// The geometric mean over cells of the median time, so that no large dataset outweighs the rest; null unless every
    /// cell has one.
    /// </summary>
    public double? TypicalSeconds =>
        GeometricMean([.. cells.Select(cell => cell.Tally.Median(record => record.Seconds))], LeastSeconds);

    public double? MedianSeconds => Tally.Median(record => record.Seconds);

    private static double? RatioToFloor(CellSummary cell) =>
        cell.Tally.Mean(record => record.RmsePosition) / cell.Floor!.Mean;

    private static double? GeometricMean(double?[] values, double least)
    {
        if (values.Length == 0 || values.Contains(null))
        {
            return null;
        }

        return Math.Exp(values.Average(value => Math.Log(Math.Max(value!.Value, least))));
    }
}
