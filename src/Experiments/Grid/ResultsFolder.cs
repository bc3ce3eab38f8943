namespace SlamBench.Grid;

/// <summary>Where things are in a results folder, and who may write there.</summary>
internal sealed record ResultsFolder(string Root)
{
    public string Manifest => PathOf("manifest.json");

    public string Runs => PathOf("runs.csv");

    public string Summary => PathOf("summary.csv");

    public string Report => PathOf("report.html");

    public string Charts => PathOf("charts");

    public string Trajectories => PathOf("trajectories");

    private string Maps => PathOf("maps");

    /// <summary>What a grid writes beside its manifest.</summary>
    private string[] TopFiles => [Runs, Summary, Report, PathOf("table1.md"), PathOf("table1.tex"), PathOf("table2.md"), PathOf("table2.tex")];

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>By the map's index in the manifest, since a label can be any text.</summary>
    public string MapFile(int map) => Path.Combine(Maps, Invariant($"map{map + 1}.json"));

    public Manifest ReadManifest() => File.Exists(Manifest)
        ? Grid.Manifest.Read(Manifest)
        : throw InputException.In(Root, Directory.Exists(Root) ? "not a results folder: it has no manifest.json" : "no such folder");

    /// <summary>Refuses a folder that is not ours but has files which we would overwrite.</summary>
    public void RequireNoStrangers()
    {
        if (Root.Length == 0 || File.Exists(Root))
        {
            throw new InputException($"'{Root}' is not the name of a folder");
        }

        string[] ours = [.. TopFiles, Charts, Trajectories, Maps];
        if (!File.Exists(Manifest) && ours.FirstOrDefault(Path.Exists) is { } stranger)
        {
            throw InputException.In(Root, $"holds {Path.GetFileName(stranger)} but no manifest.json, so it is not a results folder; choose another");
        }
    }

    /// <summary>Keeps other processes out until disposed. The system releases the lock when a process dies, so it cannot go stale.</summary>
    public IDisposable Lock()
    {
        // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
        const int BusyLinux = 11, BusyMac = 35, BusyWindows = unchecked((int)0x80070020);
        FileStream? held = null;
        OutputFiles.Guard(Root, () =>
        {
            Directory.CreateDirectory(Root);
            try
            {
                held = new(PathOf(".lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException e) when (e.HResult is BusyLinux or BusyMac or BusyWindows)
            {
                throw InputException.In(Root, "is in use by another slambench process");
            }

            // Drafts of a process that was killed while writing.
            foreach (var folder in new[] { Root, Maps, Charts, Trajectories }.Where(Directory.Exists))
            {
                Array.ForEach(Directory.GetFiles(folder, ".*.draft"), File.Delete);
            }
        });
        return held!;
    }

    /// <summary>Deletes what a grid wrote, and nothing else. The manifest stays until it is replaced, to mark the folder as ours.</summary>
    public void DiscardResults() => OutputFiles.Guard(Root, () =>
    {
        Array.ForEach(TopFiles, File.Delete);
        (string Folder, string Pattern)[] ours = [(Maps, "map*.json"), (Trajectories, "map*.json"), (Charts, "*.png"), (Charts, "*.svg")];
        foreach (var (folder, pattern) in ours.Where(entry => Directory.Exists(entry.Folder)))
        {
            Array.ForEach(Directory.GetFiles(folder, pattern), File.Delete);
        }
    });
}
