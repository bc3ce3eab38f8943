using SlamBench.Files;

namespace SlamBench.Grid;

/// <summary>Joins the shards of one grid into the folder that an unsharded run would have made.</summary>
internal static class ShardMerger
{
    /// <exception cref="InputException">The shards do not match, or some are missing or unfinished. Nothing is written.</exception>
    public static Results Merge(IReadOnlyList<string> paths, string destination)
    {
        Results[] shards = [.. paths.Select(Results.Load)];
        RequireOneWholeGrid(shards);

        var folder = new ResultsFolder(destination);
        var manifest = shards.MinBy(shard => shard.Manifest.Shard?.Index)!.Manifest with { Shard = null };
        folder.RequireNoStrangers();
        if (File.Exists(folder.Manifest) && folder.ReadManifest() is var existing && (existing.Shard is not null || existing.ExperimentDifference(manifest) is not null))
        {
            throw InputException.In(destination, "holds a shard or a different experiment; choose another --out");
        }

        using var held = folder.Lock();
        var merged = new Results(folder, manifest, shards.SelectMany(shard => shard.Records));
        OutputFiles.WriteText(folder.Manifest, JsonFile.Write(manifest));
        for (var map = 0; map < manifest.Grid.Maps.Length; map++)
        {
            CopyFirst(shards.Select(shard => shard.Folder.MapFile(map)), folder.MapFile(map));
        }

        foreach (var key in Trajectories.WorstOf(merged.Records).Select(record => record.Key).Distinct())
        {
            CopyFirst(shards.Select(shard => new Trajectories(shard.Folder, manifest).FileOf(key)), new Trajectories(folder, manifest).FileOf(key));
        }

        OutputFiles.WriteText(folder.Runs, RunsCsv.Write(merged.Records));
        return merged;
    }

    private static void RequireOneWholeGrid(Results[] shards)
    {
        var first = shards[0];
        var count = ShardOf(first).Count;
        var folderOf = new Dictionary<int, string>();
        foreach (var results in shards)
        {
            var shard = ShardOf(results);
            var difference = first.Manifest.ExperimentDifference(results.Manifest)
                ?? (shard.Count == count ? null : Invariant($"the numbers of shards differ ({count} against {shard.Count})"))
                ?? (first.Manifest.ToolVersion == results.Manifest.ToolVersion ? null : $"the tool versions differ ({first.Manifest.ToolVersion} against {results.Manifest.ToolVersion})");
            if (difference is not null)
            {
                throw new InputException($"{first.Folder.Root} and {results.Folder.Root} are not shards of one grid: {difference}");
            }

            if (!folderOf.TryAdd(shard.Index, results.Folder.Root))
            {
                throw new InputException($"shard {shard} is given twice: {folderOf[shard.Index]} and {results.Folder.Root}");
            }
        }

        if (folderOf.Count < count)
        {
            const int MostNamed = 100;
            var missing = Enumerable.Range(1, count).Where(index => !folderOf.ContainsKey(index)).Take(MostNamed).Select(index => new Shard(index, count));
            throw new InputException(Invariant($"{count - folderOf.Count} of {count} shards are missing: {string.Join(", ", missing)}{(count - folderOf.Count > MostNamed ? ", ..." : "")}"));
        }

        Array.ForEach(shards, shard => shard.RequireFinished());
    }

    private static Shard ShardOf(Results results) => results.Manifest.Shard ?? throw InputException.In(results.Folder.Root, "holds a whole grid, not a shard");

    private static void CopyFirst(IEnumerable<string> sources, string destination)
    {
        if (sources.FirstOrDefault(File.Exists) is { } source)
        {
            OutputFiles.WriteText(destination, TextInput.ReadAll(source));
        }
    }
}
