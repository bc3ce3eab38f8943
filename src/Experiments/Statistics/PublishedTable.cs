using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Statistics;

/// <summary>
/// One solver's entry in one cell of the paper's table: a mean over 50 runs that leaves out the unsolved ones.
/// </summary>
internal sealed record PublishedCell(double Rmse, int Catastrophic, int Unsolved)
{
    public const int Runs = 50;
}

/// <summary>
/// Table I of Agarwal, Shree and Chakravorty (arXiv:1609.05235). Rows are α = 1 to 4, columns β = 1 to 4.
/// </summary>
internal static class PublishedTable
{
    private static readonly Dictionary<string, Columns> ByMap = new()
    {
        ["M1"] = new(
            RfmRmse:
            [
                [1.475, 1.789, 1.894, 2.256],
                [2.822, 3.243, 2.873, 3.629],
                [4.395, 3.909, 4.843, 5.377],
                [5.028, 5.246, 6.592, 6.738],
            ],
            GtsamRmse:
            [
                [1.004, 8.846, 10.489, 5.389],
                [1.696, 3.772, 7.500, 10.830],
                [2.182, 2.708, 4.999, 6.856],
                [2.687, 3.790, 6.417, 9.640],
            ],
            GtsamCatastrophic: [[0, 8, 8, 4], [0, 2, 7, 7], [0, 0, 3, 2], [0, 0, 3, 7]],
            GtsamUnsolved: [[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 1, 1], [0, 0, 3, 5]]),
        ["M2"] = new(
            RfmRmse:
            [
                [0.859, 0.947, 0.997, 0.982],
                [1.976, 1.898, 2.422, 2.442],
                [3.365, 3.475, 3.623, 3.384],
                [4.400, 4.471, 5.288, 5.193],
            ],
            GtsamRmse:
            [
                [1.718, 14.593, 19.445, 31.084],
                [2.682, 13.214, 25.437, 28.777],
                [2.882, 4.528, 21.675, 39.631],
                [1.771, 17.472, 20.461, 33.397],
            ],
            GtsamCatastrophic: [[1, 10, 13, 18], [2, 7, 16, 15], [1, 1, 12, 21], [0, 8, 11, 17]],
            GtsamUnsolved: [[0, 0, 0, 1], [0, 0, 1, 1], [0, 0, 5, 4], [0, 5, 3, 4]]),
    };

    /// <summary>
    /// What the paper reports for RFM-SLAM, or for GTSAM in the place of our baseline; null for anything that it did
    /// not run.
    /// </summary>
    public static PublishedCell? Find(string? paperMap, NoiseLevels levels, string solver)
    {
        var isInTable = levels is { Sensor: 1 or 2 or 3 or 4, Odometry: 1 or 2 or 3 or 4 };
        if (!isInTable || paperMap is null || !ByMap.TryGetValue(paperMap, out var columns))
        {
            return null;
        }

        var row = (int)levels.Sensor - 1;
        var column = (int)levels.Odometry - 1;
        return solver switch
        {
            SolverCatalog.Rfm => new(columns.RfmRmse[row][column], 0, 0),
            SolverCatalog.Baseline => new(
                columns.GtsamRmse[row][column],
                columns.GtsamCatastrophic[row][column],
                columns.GtsamUnsolved[row][column]),
            _ => null,
        };
    }

    private sealed record Columns(
        double[][] RfmRmse, double[][] GtsamRmse, int[][] GtsamCatastrophic, int[][] GtsamUnsolved);
}
