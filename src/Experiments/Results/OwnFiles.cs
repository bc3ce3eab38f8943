using System.Text;
using SlamBench.Files;

namespace SlamBench.Results;

/// <summary>
/// The tables, charts, maps and tracks that we wrote into a results folder, known by name and content from a list that
/// is kept there. Nothing else is ever replaced or deleted, and a file that the user has edited has become theirs.
/// </summary>
internal sealed class OwnFiles(ResultsFolder folder)
{
    private const string Separator = "  ";

    private readonly HashSet<FileIdentity> inputs = [];
    private readonly SortedSet<string> spared = new(StringComparer.Ordinal);
    private HashSet<(string Name, string Digest)>? listed;

    public string ListPath => folder.PathOf(".slambench-files");

    public IEnumerable<string> Paths => Names.Select(folder.PathOf);

    /// <summary>One for each file that was not written because the user's own stood in its place.</summary>
    public IEnumerable<string> Warnings => spared.Select(name =>
        $"{folder.PathOf(name)} is not as SlamBench wrote it, so it was kept and may be out of date; "
        + "move it away to get a new one");

    private IEnumerable<string> Names => Listed.Select(entry => entry.Name).Distinct();

    private HashSet<(string Name, string Digest)> Listed => listed ??= File.Exists(ListPath) ? ReadList() : Adopt();

    /// <summary>
    /// Keeps the files that a grid reads from being replaced or deleted, even if an earlier grid wrote them.
    /// </summary>
    public void Protect(IEnumerable<string> paths) => inputs.UnionWith(paths.Select(FileIdentity.Of));

    /// <summary>Whether the file is there, as we wrote it.</summary>
    public bool Has(string name) =>
        Digest.OfFile(folder.PathOf(name)) is { } digest && Listed.Contains((name, digest));

    public void Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public void Write(string name, byte[] bytes)
    {
        var path = folder.PathOf(name);
        var digest = Digest.Of(bytes);
        if (Digest.OfFile(path) == digest)
        {
            return;
        }

        if (Path.Exists(path) && !MayChange(name))
        {
            spared.Add(name);
            return;
        }

        // Listed first and unlisted last, so that a kill at any moment leaves no file of ours unknown.
        Listed.Add((name, digest));
        SaveList();
        OutputFiles.WriteBytes(path, bytes);
        if (Listed.RemoveWhere(entry => entry.Name == name && entry.Digest != digest) > 0)
        {
            SaveList();
        }
    }

    /// <summary>Deletes those of our files whose names are chosen.</summary>
    public void Delete(Func<string, bool> isChosen)
    {
        foreach (var name in Names.Where(isChosen).ToList())
        {
            if (MayChange(name))
            {
                OutputFiles.Guard(folder.PathOf(name), () => File.Delete(folder.PathOf(name)));
            }

            Listed.RemoveWhere(entry => entry.Name == name && !Has(name));
        }

        SaveList();
    }

    private bool MayChange(string name) => Has(name) && !inputs.Contains(FileIdentity.Of(folder.PathOf(name)));

    /// <summary>A folder can come from anywhere, so a name that leads out of it is not believed.</summary>
    private HashSet<(string, string)> ReadList() =>
    [
        .. from line in TextInput.ReadAll(ListPath).Split('\n', StringSplitOptions.TrimEntries)
           let fields = line.Split(Separator, 2)
           where fields is [_, var name] && !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..")
           select (fields[1], fields[0]),
    ];

    private void SaveList()
    {
        var lines = Listed
            .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            .Select(entry => $"{entry.Digest}{Separator}{entry.Name}\n");
        OutputFiles.WriteText(ListPath, string.Concat(lines));
    }

    /// <summary>
    /// In a folder with no list, ours are the files with exactly the names that its manifest implies, unless a link
    /// leads to them.
    /// </summary>
    private HashSet<(string, string)> Adopt()
    {
        if (!File.Exists(folder.Manifest))
        {
            return [];
        }

        var root = FileIdentity.RealPath(folder.Root);
        var report = folder.PathOf(FileNames.Report);
        var hasCharts = File.Exists(report)
            && TextInput.ReadAll(report).Contains("data:image/svg", StringComparison.Ordinal);
        return
        [
            .. from name in FileNames.ImpliedBy(folder.ReadManifest())
               where hasCharts || !name.StartsWith(FileNames.Charts, StringComparison.Ordinal)
               let path = Path.GetFullPath(Path.Combine(root, name))
               where File.Exists(path) && FileIdentity.RealPath(path) == path
               let digest = Digest.OfFile(path)
               where digest is not null
               select (name, digest),
        ];
    }
}
