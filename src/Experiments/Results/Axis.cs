using SlamBench.Problems;

namespace SlamBench.Results;

/// <summary>One way in which the cells of a grid differ.</summary>
/// <param name="Name">Its option, without dashes, and its name in files.</param>
/// <param name="Symbol">Its heading in tables.</param>
/// <param name="Meaning">Its name in sentences.</param>
/// <param name="Unit">What a level of 1 is.</param>
/// <param name="Levels">Ascending.</param>
/// <param name="LevelOf">Where a cell lies along it.</param>
internal sealed record Axis(
    string Name, string Symbol, string Meaning, string Unit, double[] Levels, Func<Cell, double> LevelOf)
{
    /// <summary>None for data that is run as it was recorded.</summary>
    public static Axis[] Of(GridEntry grid)
    {
        Axis[] all =
        [
            new("sensor", "α", "sensor noise α", "× 0.05 m, 0.6°", grid.Sensor, cell => cell.Levels.Sensor),
            new("odometry", "β", "odometry noise β", "× 0.05 m, 0.6°", grid.Odometry, cell => cell.Levels.Odometry),
            new("noise", "noise", "noise", "× the file's", grid.Noise, cell => cell.Levels.Sensor),
            new("outliers", "outliers", "outliers", "share of closures or sightings", grid.Outliers,
                cell => cell.Outliers),
        ];
        return [.. all.Where(axis => axis.Levels is not ([] or [0]))];
    }

    /// <summary>A cell's place along some axes, as "α = 1, β = 4".</summary>
    public static string Describe(IEnumerable<Axis> axes, Cell cell) =>
        string.Join(", ", axes.Select(axis => Invariant($"{axis.Symbol} = {axis.LevelOf(cell)}")));
}
