namespace SlamBench.Formats;

/// <summary>
/// The files that one command reads and writes. A null path is an option that was not given, and a
/// dash is a standard stream.
/// </summary>
internal sealed record FileUses(IEnumerable<string?> Reads, IEnumerable<string?> Writes)
{
    /// <summary>Refuses to write one file twice, or over one that is being read, under whatever names.</summary>
    public void RequireSafe()
    {
        var taken = new Dictionary<FileIdentity, string>();
        foreach (var path in Stored(Reads, "/dev/stdin"))
        {
            taken.TryAdd(FileIdentity.Of(path), path);
        }

        foreach (var path in Stored(Writes, "/dev/stdout"))
        {
            var identity = FileIdentity.Of(path);
            if (!taken.TryAdd(identity, path))
            {
                var other = taken[identity];
                var clash = other == path ? "is named for two purposes" : $"is the same file as {other}";
                throw InputException.In(path, $"{clash}, and one would overwrite the other");
            }
        }
    }

    /// <summary>
    /// The paths with contents to lose. A standard stream has some if the shell has tied it to a file.
    /// </summary>
    private static IEnumerable<string> Stored(IEnumerable<string?> paths, string standardStream)
    {
        foreach (var given in paths)
        {
            var path = given == "-" ? standardStream : given;
            if (!string.IsNullOrEmpty(path) && !FileIdentity.IsSpecial(path))
            {
                yield return path;
            }
        }
    }
}
