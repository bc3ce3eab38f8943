using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>
/// Keeps public files, and downloads one when it is first named. A file enters only whole and checked, by a rename, so
/// processes that fetch at once do no worse than fetch twice.
/// </summary>
internal sealed record DatasetCache
{
    public string Folder { get; init; } = Setting("SLAMBENCH_CACHE") ?? Path.Combine(UserCache(), "slambench");

    /// <summary>The address under which a file is OWNER/REPOSITORY/COMMIT/PATH.</summary>
    public string Mirror { get; init; } = Setting("SLAMBENCH_MIRROR") ?? "https://raw.githubusercontent.com";

    /// <summary>How long the host may send nothing.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(15);

    public Action<string> Report { get; init; } = _ => { };

    public string PathOf(PublicFile file) => Path.Combine(Folder, file.FileName);

    public bool Has(PublicFile file) => Digest.OfFile(PathOf(file)) == file.Sha256;

    /// <summary>Returns the path of the checked file.</summary>
    /// <exception cref="InputException">It could not be had. The message says which file to put where.</exception>
    public string Fetch(PublicFile file)
    {
        if (Has(file))
        {
            return PathOf(file);
        }

        var bytes = new Download(file, Mirror, Patience, Report).Run(fallback: PathOf(file));
        BackUpOtherContents(file);
        OutputFiles.WriteBytes(PathOf(file), bytes);
        return PathOf(file);
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string UserCache()
    {
        if (OperatingSystem.IsWindows())
        {
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        }

        var home = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return OperatingSystem.IsMacOS()
            ? Path.Combine(home, "Library", "Caches")
            : Setting("XDG_CACHE_HOME") ?? Path.Combine(home, ".cache");
    }

    /// <summary>Other contents under our name may be the user's own work.</summary>
    private void BackUpOtherContents(PublicFile file)
    {
        var path = PathOf(file);
        if (Digest.OfFile(path) is null)
        {
            return;
        }

        var found = File.ReadAllBytes(path);
        var digest = Digest.Of(found);
        if (digest != file.Sha256)
        {
            var aside = $"{path}.{digest[..8]}.other";
            OutputFiles.WriteBytes(aside, found);
            Report($"{path} was not the published file; its contents are kept in {aside}");
        }
    }
}
