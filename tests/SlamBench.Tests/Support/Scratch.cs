namespace SlamBench.Tests;

/// <summary>A base for tests that need a folder of their own.</summary>
public abstract class Scratch : IDisposable
{
    protected string Root { get; } = Directory.CreateTempSubdirectory("slambench-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Root, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Every file under a folder with its contents, to show that nothing changed.</summary>
    protected static string[] Snapshot(string folder) =>
        [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Where(file => !file.EndsWith(".lock", StringComparison.Ordinal)).Order().Select(file => file + File.ReadAllText(file))];

    protected string PathOf(string name) => Path.Combine(Root, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }
}
