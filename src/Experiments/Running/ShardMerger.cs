using SlamBench.Files;
using SlamBench.Results;

namespace SlamBench.Running;

/// <summary>Joins the shards of one grid into the folder that an unsharded run would have made.</summary>
internal static class ShardMerger
{
    /// <summary>Merges, and calls <paramref name="finish"/> while the new folder is still locked.</summary>
    /// <exception cref="InputException">
    /// The shards do not match, or some are missing or unfinished. Nothing is written.
    /// </exception>
    public static T Merge<T>(IReadOnlyList<string> paths, string destination, Func<ResultSet, T> finish)
    {
        ResultSet[] shards = [.. paths.Select(ResultSet.Load)];
        RequireOneWholeGrid(shards);

        var folder = new ResultsFolder(destination);
        var manifest = shards.MinBy(shard => shard.Manifest.Shard?.Index)!.Manifest with { Shard = null };

        // Checked before locking, so that a refusal writes nothing, and after, in case another process came between.
        RequireFree(folder, manifest);
        using var held = folder.Lock();
        RequireFree(folder, manifest);

        var merged = new ResultSet(folder, manifest, shards.SelectMany(shard => shard.Records));
        OutputFiles.WriteText(folder.Manifest, JsonFile.Write(manifest));
        var maps = manifest.Grid.Maps.Select((_, index) => FileNames.Map(index));
        var tracks = Trajectories.WorstOf(merged.Records).Select(record => FileNames.Tracks(manifest, record.Key));
        foreach (var name in maps.Union(tracks))
        {
            if (Array.Find(shards, shard => shard.Folder.Files.Has(name)) is { } source)
            {
                folder.Files.Write(name, TextInput.ReadAll(source.Folder.PathOf(name)));
            }
        }

        OutputFiles.WriteText(folder.Runs, RunsCsv.Write(merged.Records));
        return finish(merged);
    }

    private static void RequireFree(ResultsFolder folder, Manifest manifest)
    {
        folder.RequireNoForeignFiles();
        var existing = File.Exists(folder.Manifest) ? folder.ReadManifest() : null;
        if (existing is not null && !IsPartOf(existing, manifest))
        {
            throw InputException.In(folder.Root, "holds a shard or a different experiment; choose another --out");
        }
    }

    /// <summary>
    /// Whether the folder was merged from these shards, perhaps before they were extended by more solvers.
    /// </summary>
    private static bool IsPartOf(Manifest existing, Manifest manifest)
    {
        var earlier = manifest.Grid with { Solvers = [.. manifest.Grid.Solvers.Take(existing.Grid.Solvers.Length)] };
        return existing.Shard is null && existing.ExperimentDifference(manifest with { Grid = earlier }) is null;
    }

    private static void RequireOneWholeGrid(ResultSet[] shards)
    {
        var first = shards[0];
        var count = ShardOf(first).Count;
        var folderOf = new Dictionary<int, string>();
        foreach (var results in shards)
        {
            var shard = ShardOf(results);
            var difference = Difference(first, results);
            if (difference is not null)
            {
                throw new InputException(
                    $"{first.Folder.Root} and {results.Folder.Root} are not shards of one grid: {difference}");
            }

            if (!folderOf.TryAdd(shard.Index, results.Folder.Root))
            {
                throw new InputException(
                    $"shard {shard} is given twice: {folderOf[shard.Index]} and {results.Folder.Root}");
            }
        }

        var missingCount = count - folderOf.Count;
        if (missingCount > 0)
        {
            const int MostNamed = 100;
            var named = Enumerable.Range(1, count)
                .Where(index => !folderOf.ContainsKey(index))
                .Take(MostNamed)
                .Select(index => new Shard(index, count));
            var list = string.Join(", ", named) + (missingCount > MostNamed ? ", ..." : "");
            throw new InputException(Invariant($"{missingCount} of {count} shards are missing: {list}"));
        }

        Array.ForEach(shards, shard => shard.RequireFinished());
    }

    /// <summary>Why two shards are not of one grid; null if they are.</summary>
    private static string? Difference(ResultSet first, ResultSet second)
    {
        if (first.Manifest.ExperimentDifference(second.Manifest) is { } difference)
        {
            return difference;
        }

        if (ShardOf(first).Count != ShardOf(second).Count)
        {
            return Invariant($"the numbers of shards differ ({ShardOf(first).Count} against {ShardOf(second).Count})");
        }

        return first.Manifest.ToolVersion == second.Manifest.ToolVersion
            ? null
            : $"the tool versions differ ({first.Manifest.ToolVersion} against {second.Manifest.ToolVersion})";
    }

    private static Shard ShardOf(ResultSet results) =>
        results.Manifest.Shard ?? throw InputException.In(results.Folder.Root, "holds a whole grid, not a shard");
}
