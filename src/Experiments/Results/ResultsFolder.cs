namespace SlamBench.Results;

/// <summary>Where things are in a results folder, and who may write there.</summary>
internal sealed class ResultsFolder
{
    private static readonly string[] Subfolders = [FileNames.Charts, FileNames.Trajectories, FileNames.Maps];

    public ResultsFolder(string root)
    {
        Root = root;
        Files = new(this);
    }

    public string Root { get; }

    /// <summary>All that we write here besides the <see cref="Records"/>.</summary>
    public OwnFiles Files { get; }

    public string Manifest => PathOf("manifest.json");

    public string Runs => PathOf("runs.csv");

    /// <summary>The files that cannot be rebuilt.</summary>
    public string[] Records => [Manifest, Runs, Files.ListPath];

    public string PathOf(string name) => Path.Combine(Root, name);

    public Manifest ReadManifest()
    {
        if (!File.Exists(Manifest))
        {
            var cause = Directory.Exists(Root) ? "not a results folder: it has no manifest.json" : "no such folder";
            throw InputException.In(Root, cause);
        }

        return Results.Manifest.Read(Manifest);
    }

    /// <summary>Refuses a folder that is not ours but has files which we would overwrite.</summary>
    public void RequireNoForeignFiles()
    {
        if (Root.Length == 0 || File.Exists(Root))
        {
            throw new InputException($"'{Root}' is not the name of a folder");
        }

        string[] ours =
        [
            "runs.csv", FileNames.Summary, FileNames.Report,
            "table1.md", "table1.tex", "table2.md", "table2.tex",
            .. Subfolders,
        ];
        if (!File.Exists(Manifest) && ours.Select(PathOf).FirstOrDefault(Path.Exists) is { } foreign)
        {
            var name = Path.GetFileName(foreign);
            throw InputException.In(
                Root, $"holds {name} but no manifest.json, so it is not a results folder; choose another");
        }
    }

    /// <summary>
    /// Keeps other processes out until disposed. The system releases the lock when a process dies, so it cannot go
    /// stale.
    /// </summary>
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
                // Our lock file is always empty. One with contents serves as well, but is not ours to delete.
                var file = new FileInfo(PathOf(".lock"));
                var afterUse = file is { Exists: true, Length: > 0 } ? FileOptions.None : FileOptions.DeleteOnClose;
                held = new(file.FullName, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, afterUse);
            }
            catch (IOException e) when (e.HResult is BusyLinux or BusyMac or BusyWindows)
            {
                throw InputException.In(Root, "is in use by another slambench process");
            }

            foreach (var folder in Subfolders.Select(PathOf).Append(Root).Where(Directory.Exists))
            {
                OutputFiles.DeleteDrafts(folder);
            }
        });
        return held!;
    }

    /// <summary>
    /// Deletes what a grid wrote, and nothing else. The manifest stays until it is replaced, to mark the folder as
    /// ours.
    /// </summary>
    public void DiscardResults()
    {
        Files.Delete(_ => true);
        OutputFiles.Guard(Runs, () => File.Delete(Runs));
    }
}
