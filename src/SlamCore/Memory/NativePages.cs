using System.Runtime.InteropServices;

namespace SlamBench.Memory;

/// <summary>Large blocks of memory outside the garbage collector, on huge pages where Linux offers them.</summary>
internal static unsafe partial class NativePages
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;
    private const long Megabyte = 1 << 20, Gigabyte = 1 << 30;

    private static long held;

    /// <summary>By all threads.</summary>
    public static long Held => Volatile.Read(ref held);

    /// <summary>
    /// What the process may use: the machine's memory, a container's limit or the runtime's heap
    /// limit, whichever is least.
    /// </summary>
    public static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static string Describe(long bytes) => bytes >= Gigabyte
        ? FormattableString.Invariant($"{bytes / (double)Gigabyte:0.0#} GB")
        : FormattableString.Invariant($"{bytes / Megabyte} MB");

    public static byte* Allocate(long bytes)
    {
        var start = (byte*)NativeMemory.AlignedAlloc((nuint)bytes, HugePage);
        Interlocked.Add(ref held, bytes);
        if (OperatingSystem.IsLinux())
        {
            // Only advice: if it is refused, there are more page faults and nothing else changes.
            _ = Advise(start, (nuint)bytes, AdviseHugePages);
        }

        return start;
    }

    public static void Free(byte* start, long bytes)
    {
        NativeMemory.AlignedFree(start);
        Interlocked.Add(ref held, -bytes);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(byte* start, nuint bytes, int advice);
}
