using System.Runtime.InteropServices;

namespace SlamBench.Formats;

/// <summary>Tells pipes, devices and sockets from files on any system, which .NET's file classes do not.</summary>
internal static partial class SpecialFiles
{
    public static bool Include(string fullPath) => OperatingSystem.IsWindows()
        ? HaveWindowsName(fullPath)
        : Stat(fullPath, out var status) == 0 && HaveMode(status.Mode);

    /// <summary>A device is \\.\NAME, and a pipe \\HOST\pipe\NAME.</summary>
    public static bool HaveWindowsName(string fullPath) =>
        fullPath.ToUpperInvariant().Split('\\') is ["", "", ".", ..] or ["", "", _, "PIPE", _, ..];

    public static bool HaveMode(int mode)
    {
        const int TypeBits = 0xF000, PlainFile = 0x8000, Folder = 0x4000;
        return (mode & TypeBits) is not (PlainFile or Folder);
    }

    /// <summary>The runtime's own wrapper of stat, whose result has the same layout on macOS and Linux.</summary>
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, out Status status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(4)]
        public int Mode;
    }
}
