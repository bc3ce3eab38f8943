using SlamBench.Contestants;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Results;

/// <summary>
/// The names of a grid's files within its folder. Maps go by their number in the manifest, since a label can be any
/// text.
/// </summary>
internal static class FileNames
{
    public const string Summary = "summary.csv", Report = "report.html", History = "benchmark.json";
    public const string Charts = "charts", Maps = "maps", Trajectories = "trajectories";

    private const int LongestStem = 40;

    public static string Map(int index) => Invariant($"{Maps}/map{index + 1}.json");

    public static string Tracks(Manifest manifest, RunKey key)
    {
        var map = Array.FindIndex(manifest.Grid.Maps, entry => entry.Label == key.Cell.Map) + 1;
        var outliers = key.Cell.Outliers > 0 ? Invariant($"-o{key.Cell.Outliers}") : "";
        var levels = Invariant($"-a{key.Cell.Levels.Sensor}-b{key.Cell.Levels.Odometry}");
        return Invariant($"{Trajectories}/map{map}{levels}{outliers}-run{key.Run}.json");
    }

    /// <summary>
    /// How a map is named in its charts: by its label where every file system can take that, and otherwise by its
    /// number.
    /// </summary>
    public static string Stem(Manifest manifest, MapEntry map)
    {
        var maps = manifest.Grid.Maps;
        var stem = StemOf(map);
        var isPlain = stem.Length <= LongestStem && stem.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_');
        var isUnique = maps.Count(other => StemOf(other).Equals(stem, StringComparison.OrdinalIgnoreCase)) == 1;
        return isPlain && isUnique ? stem : Invariant($"map.{Array.IndexOf(maps, map) + 1}");

        static string StemOf(MapEntry entry) => entry.Label.Replace(':', '-');
    }

    /// <summary>What a release that kept no list of its files wrote for this grid.</summary>
    public static IEnumerable<string> ImpliedBy(Manifest manifest)
    {
        var grid = manifest.Grid;
        var hasPaperTable = grid.Solvers.Any(
            solver => solver is { Kind: SolverKind.BuiltIn, Name: SolverCatalog.Rfm or SolverCatalog.Baseline });
        string[] tables = hasPaperTable ? ["table1", "table2"] : ["table2"];
        string[] perMap = ["rmse-vs-sensor", "rmse-vs-odometry", "worst-run"];
        string[] charts =
        [
            "failures", "distribution", "time-vs-accuracy", "maps",
            .. grid.Maps.SelectMany(map => perMap.Select(chart => $"{chart}-{Stem(manifest, map)}")),
        ];
        return
        [
            Summary, Report,
            .. tables.SelectMany(table => new[] { $"{table}.md", $"{table}.tex" }),
            .. charts.SelectMany(chart => new[] { $"{Charts}/{chart}.png", $"{Charts}/{chart}.svg" }),
            .. grid.Maps.Select((_, index) => Map(index)),
            .. manifest.RunKeys().Select(key => Tracks(manifest, key)),
        ];
    }
}
