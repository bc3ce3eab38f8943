using System.Runtime.InteropServices;

namespace SlamBench.Memory;

/// <summary>Large blocks of memory outside the garbage collector, on huge pages where Linux offers them.</summary>
internal static unsafe partial class NativePages
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    public static byte* Allocate(long bytes)
    {
        var start = (byte*)NativeMemory.AlignedAlloc((nuint)bytes, HugePage);
        if (OperatingSystem.IsLinux())
        {
            // Only advice: if it is refused, there are more page faults and nothing else changes.
            _ = Advise(start, (nuint)bytes, AdviseHugePages);
        }

        return start;
    }

    public static void Free(byte* start) => NativeMemory.AlignedFree(start);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(byte* start, nuint bytes, int advice);
}
