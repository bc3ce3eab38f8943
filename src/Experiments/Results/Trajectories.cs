using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Results;

/// <summary>
/// The tracks of each solver's worst runs on each map, kept so that a report can draw them without solving again.
/// </summary>
internal sealed class Trajectories(ResultsFolder folder, Manifest manifest)
{
    private const int KeptPerSolver = 2;

    private List<RunRecord> worst = [];

    /// <summary>
    /// The solved runs with the most error, or else the highest chi2, for each map and solver. Repeats count once, and
    /// ties go by the grid's order, not by who finished first.
    /// </summary>
    public static List<RunRecord> WorstOf(IEnumerable<RunRecord> records) =>
    [
        .. records.Where(record => record.IsSolved)
            .GroupBy(record => (record.Map, record.Solver))
            .SelectMany(WorstOfOneSolver),
    ];

    public RunTracks? Read(RunKey key) =>
        folder.Files.Has(NameOf(key)) ? JsonFile.Read<RunTracks>(folder.PathOf(NameOf(key))) : null;

    public void StartFrom(IEnumerable<RunRecord> records) => worst = WorstOf(records);

    /// <summary>Saves a run's tracks if it is among the worst so far.</summary>
    public void Offer(IReadOnlyList<RunRecord> run, Func<RunTracks> tracks)
    {
        worst = WorstOf(worst.Concat(run));
        var key = run[0].Key;
        if (worst.Any(record => record.Key == key))
        {
            // Solvers that were in the folder before may have left their tracks of this run.
            folder.Files.Write(NameOf(key), JsonFile.Write(tracks().With(Read(key)), indented: false));
        }
    }

    /// <summary>Deletes the tracks of runs that have since been outdone.</summary>
    public void Prune()
    {
        var kept = worst.Select(record => NameOf(record.Key)).ToHashSet();
        folder.Files.Delete(
            name => name.StartsWith(FileNames.Trajectories + "/", StringComparison.Ordinal) && !kept.Contains(name));
    }

    private static IEnumerable<RunRecord> WorstOfOneSolver(IEnumerable<RunRecord> runs) => runs
        .OrderByDescending(run => run.RmsePosition ?? run.Chi2)
        .ThenBy(run => (run.Sensor, run.Odometry, run.Outliers, run.Run))
        .DistinctBy(run => (run.Key.Cell, run.RmsePosition, run.Chi2))
        .Take(KeptPerSolver);

    private string NameOf(RunKey key) => FileNames.Tracks(manifest, key);
}
