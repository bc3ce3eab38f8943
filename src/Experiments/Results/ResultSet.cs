using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Results;

/// <summary>The manifest and the rows of a results folder, which may be unfinished.</summary>
internal sealed class ResultSet
{
    public ResultSet(ResultsFolder folder, Manifest manifest, IEnumerable<RunRecord> records)
    {
        var byKey = records.ToDictionary(record => (record.Key, record.Solver));
        Folder = folder;
        Manifest = Migration.WithErrorsNamed(manifest, byKey.Values);
        List<(RunKey Run, string Solver)> expected =
            [.. manifest.RunKeys().SelectMany(key => SolverNames.Select(solver => (key, solver)))];
        Records = [.. expected.Where(byKey.ContainsKey).Select(key => byKey[key])];
        Missing = [.. expected.Where(key => !byKey.ContainsKey(key))];
    }

    public ResultsFolder Folder { get; }

    public Manifest Manifest { get; }

    /// <summary>In the order of the grid.</summary>
    public IReadOnlyList<RunRecord> Records { get; }

    public IReadOnlyList<(RunKey Run, string Solver)> Missing { get; }

    public IEnumerable<string> SolverNames => Manifest.Grid.Solvers.Select(solver => solver.Name);

    public static ResultSet Load(string path)
    {
        var folder = new ResultsFolder(path);
        var manifest = folder.ReadManifest();
        var text = TextInput.ReadAll(folder.Runs);
        try
        {
            return new(folder, manifest, RunsCsv.Read(folder.Runs, text, manifest));
        }
        catch (InputException) when (RunsCsv.WholeLines(text) is { Length: > 0 } whole && whole != text)
        {
            // A killed run leaves half a line, which then counts as missing. An error in any other line recurs here.
            return new(folder, manifest, RunsCsv.Read(folder.Runs, whole, manifest));
        }
    }

    /// <summary>Whether the solver of this name is ours, and not a user's solver that borrows the name.</summary>
    public bool HasBuiltIn(string solver) =>
        Manifest.Grid.Solvers.Any(entry => entry.Name == solver && entry.Kind == SolverKind.BuiltIn);

    /// <summary>The same runs, catastrophic or not by the thresholds of another folder of the same data.</summary>
    public ResultSet JudgedLike(Manifest other)
    {
        var maps = Manifest.Grid.Maps.Select(map => map with { Extent = other.MapOf(map.Label).Extent ?? map.Extent });
        var records = Records.Select(record => other.MapOf(record.Map).Extent is null
            ? record
            : record with { Catastrophic = record.RmsePosition > other.ThresholdOf(record.Key.Cell) });
        return new(Folder, Manifest with { Grid = Manifest.Grid with { Maps = [.. maps] } }, records);
    }

    public void RequireFinished()
    {
        if (Missing is [var (run, solver), ..])
        {
            throw InputException.In(
                Folder.Runs,
                Invariant($"{Missing.Count} of {Missing.Count + Records.Count} rows are missing, ")
                    + $"first of them {run} of solver '{solver}'; run the same command again to finish it");
        }
    }
}
