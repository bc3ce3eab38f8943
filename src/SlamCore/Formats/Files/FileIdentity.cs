using System.Runtime.InteropServices;

namespace SlamBench.Formats;

/// <summary>
/// Which file a path stands for, however it is spelt. On Linux that is its device and inode; elsewhere, and for a
/// file that is yet to be made, it is the path with every link followed.
/// </summary>
internal readonly partial record struct FileIdentity(ulong Device, ulong Inode, string Below)
{
    private const int MostLinks = 40;

    public static FileIdentity Of(string path)
    {
        if (Look(path) is { } file)
        {
            return new(file.Device, file.Inode, "");
        }

        var real = RealPath(path);
        for (var folder = Path.GetDirectoryName(real); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (Look(folder) is { } found)
            {
                return new(found.Device, found.Inode, real[folder.Length..]);
            }
        }

        return new(0, 0, OperatingSystem.IsLinux() ? real : real.ToUpperInvariant());
    }

    /// <summary>
    /// Whether the path is a pipe, a device or a socket, which holds nothing and must not be replaced.
    /// </summary>
    public static bool IsSpecial(string path) =>
        Look(path)?.IsSpecial ?? (IsSystemName(path) || SpecialFiles.Include(Path.GetFullPath(path)));

    /// <summary>Names such as /dev/stdout stand for an open stream, even when a plain file is behind it.</summary>
    public static bool IsSystemName(string path)
    {
        var full = Path.GetFullPath(path);
        return StartsWith("/proc/") || (StartsWith("/dev/") && !StartsWith("/dev/shm/"));

        bool StartsWith(string folder) => full.StartsWith(folder, StringComparison.Ordinal);
    }

    /// <summary>The absolute path with every link followed, in folders too. The file need not exist.</summary>
    public static string RealPath(string path)
    {
        var real = "";
        var links = 0;
        var ahead = new Stack<string>();
        Enter(Path.GetFullPath(path));
        while (ahead.TryPop(out var name))
        {
            var next = Path.GetFullPath(Path.Combine(real, name));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            links++;
            if (links > MostLinks)
            {
                throw InputException.In(path, "its links form a loop");
            }

            Enter(target);
        }

        return real;

        void Enter(string route)
        {
            var root = Path.GetPathRoot(route) ?? "";
            real = root.Length > 0 ? root : real;
            var names = route[root.Length..].Split(
                [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            for (var i = names.Length - 1; i >= 0; i--)
            {
                ahead.Push(names[i]);
            }
        }
    }

    private static Status? Look(string path)
    {
        const int WorkingFolder = -100, TypeAndInode = 0x101;
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        try
        {
            var error = Statx(WorkingFolder, Path.GetFullPath(path), flags: 0, TypeAndInode, out var status);
            return error == 0 ? status : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Unlike stat, it has the same layout on every processor.</summary>
    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint wanted, out Status status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(136)]
        public ulong Device;

        public readonly bool IsSpecial => SpecialFiles.HaveMode(Mode);
    }
}
