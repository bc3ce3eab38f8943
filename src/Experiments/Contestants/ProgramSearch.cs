namespace SlamBench.Contestants;

/// <summary>Finds a program as a shell would: by its path if it has one, and otherwise on PATH.</summary>
/// <param name="Folders">The value of PATH.</param>
/// <param name="Extensions">On Windows the value of PATHEXT, and null elsewhere.</param>
internal sealed record ProgramSearch(string Folders, string? Extensions)
{
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static ProgramSearch Current => new(
        Environment.GetEnvironmentVariable("PATH") ?? "",
        OperatingSystem.IsWindows() ? Environment.GetEnvironmentVariable("PATHEXT") ?? ".COM;.EXE;.BAT;.CMD" : null);

    public string? Find(string name)
    {
        var endings = Endings(name);
        var paths = FoldersFor(name).SelectMany(folder => endings.Select(end => Path.Combine(folder, name + end)));
        return paths.Where(IsProgram).Select(Path.GetFullPath).FirstOrDefault();
    }

    private string[] FoldersFor(string name)
    {
        if (Path.GetFileName(name) != name)
        {
            return [""];
        }

        // Windows looks in the current folder first, and allows quotes in PATH.
        var onPath = Folders.Split(Path.PathSeparator);
        return Extensions is null ? onPath : ["", .. onPath.Select(folder => folder.Trim('"'))];
    }

    /// <summary>
    /// Windows cannot start a file with no extension, such as the shell script that npm puts beside each .cmd.
    /// </summary>
    private string[] Endings(string name)
    {
        if (Extensions is null)
        {
            return [""];
        }

        var endings = Extensions.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return Path.HasExtension(name) ? ["", .. endings] : endings;
    }

    private bool IsProgram(string path) =>
        File.Exists(path)
        && (Extensions is not null || OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0);
}
