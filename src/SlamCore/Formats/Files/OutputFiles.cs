using System.IO.Compression;
using System.Text;

namespace SlamBench.Formats;

/// <summary>
/// Files that appear whole or not at all. Each is written beside its destination, and <see cref="Commit"/> moves them
/// into place, so a command that fails first leaves existing files as they were.
/// </summary>
internal sealed class OutputFiles : IDisposable
{
    private const string DraftStart = ".slambench-", DraftEnd = ".draft";
    private const int BufferSize = 1 << 16;

    private readonly List<(string Draft, string Destination, string Path)> staged = [];

    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    public static void WriteBytes(string path, byte[] bytes)
    {
        using var files = new OutputFiles();
        files.Add(path, stream => stream.Write(bytes));
        files.Commit();
    }

    /// <summary>Deletes the drafts of a process that was killed while writing.</summary>
    public static void DeleteDrafts(string folder) =>
        Array.ForEach(Directory.GetFiles(folder, DraftStart + new string('?', 16) + DraftEnd), File.Delete);

    /// <summary>Runs a write, turning its failure into an error that names the file.</summary>
    public static void Guard(string path, Action write)
    {
        // ENOSPC on Unix, and its two counterparts on Windows.
        const int NoSpace = 28, DiskFull = unchecked((int)0x80070070), HandleDiskFull = unchecked((int)0x80070027);
        try
        {
            write();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw InputException.In(path, "cannot be written: " + e switch
            {
                { HResult: NoSpace or DiskFull or HandleDiskFull } => "the disk is full (no space left on device)",
                ArgumentOutOfRangeException => "the file is larger than the system allows",
                UnauthorizedAccessException => "permission denied",
                _ => e.Message,
            });
        }
    }

    /// <summary>Stages UTF-8 text, gzipped if the name ends in .gz.</summary>
    public void AddText(string path, Action<TextWriter> write) => Add(path, stream =>
    {
        var isPacked = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using var packed = isPacked ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true) : null;
        using var text = new StreamWriter(packed ?? stream, new UTF8Encoding(false), BufferSize, leaveOpen: true);
        text.NewLine = "\n";
        write(text);
    });

    public void Add(string path, Action<Stream> write)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw InputException.In(path, "cannot be written: it is not the name of a file");
        }

        Guard(path, () =>
        {
            // Renaming would replace a pipe or a device instead of writing to it.
            var isInPlace = FileIdentity.IsSystemName(path) || FileIdentity.IsSpecial(path);
            using var stream = isInPlace ? OpenInPlace(path) : OpenDraft(path);
            write(stream);
        });
    }

    public void Commit()
    {
        foreach (var (draft, destination, path) in staged)
        {
            Guard(path, () => File.Move(draft, destination, overwrite: true));
        }

        staged.Clear();
    }

    public void Dispose()
    {
        foreach (var file in staged.Where(file => File.Exists(file.Draft)))
        {
            File.Delete(file.Draft);
        }
    }

    private static Stream OpenInPlace(string path)
    {
        // Opened anew, a redirected stream would have a position of its own, and later lines would overwrite these.
        if (FileIdentity.IsSystemName(path) && FileIdentity.Of(path) == FileIdentity.Of("/dev/stdout"))
        {
            return Console.OpenStandardOutput();
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !FileIdentity.IsSpecial(path))
        {
            // It may be a log that the shell has opened for appending.
            stream.Seek(0, SeekOrigin.End);
        }

        return stream;
    }

    private FileStream OpenDraft(string path)
    {
        var destination = FileIdentity.RealPath(path);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(destination)!).FullName;
        var name = FormattableString.Invariant($"{DraftStart}{Random.Shared.NextInt64():x16}{DraftEnd}");
        var draft = Path.Combine(folder, name);
        var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite);
        staged.Add((draft, destination, path));
        return stream;
    }
}
