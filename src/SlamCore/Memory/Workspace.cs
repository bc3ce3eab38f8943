namespace SlamBench.Memory;

/// <summary>
/// A thread's scratch memory, handed out like a stack. A solve needs megabytes for milliseconds, and
/// fresh pages from the garbage collector would cost more than its arithmetic. Only the pages are
/// reused: no result passes from one solve to the next.
/// <code>
/// using var scope = Workspace.Open();
/// var sums = Workspace.Zeroed&lt;double&gt;(count);   // gone when the scope closes
/// </code>
/// </summary>
internal sealed unsafe class Workspace
{
    private const int Alignment = 64;
    private const long SmallestChunk = 32 << 20;
    private const long RetainedBytes = 256 << 20;

    [ThreadStatic]
    private static Workspace? current;

    private readonly List<Chunk> chunks = [];
    private Mark top;
    private int openScopes;
    private long bytesTaken;
    private long peakBytes;

    ~Workspace() => FreeBeyond(0);

    /// <summary>All that this thread has ever taken. Unlike the pages behind it, the count is deterministic.</summary>
    public static long BytesTaken => Current.bytesTaken;

    private static Workspace Current => current ??= new();

    public static Scope Open()
    {
        Current.openScopes++;
        return new(Current.top);
    }

    /// <summary>The most that was in use at once since this was last called.</summary>
    public static long ResetPeakBytes() => Interlocked.Exchange(ref Current.peakBytes, 0);

    /// <summary>
    /// Refuses a need that would take the process past its limit, before any of it is touched.
    /// Small needs are not looked into.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">There is no room.</exception>
    public static void RequireRoom(long bytes, string need)
    {
        if (bytes <= SmallestChunk)
        {
            return;
        }

        var idle = Current.chunks.Skip(Current.top.Chunk + 1).Sum(chunk => chunk.Size);
        var inUse = NativePages.Held - idle + GC.GetTotalMemory(forceFullCollection: false);
        if (inUse + bytes > NativePages.Limit)
        {
            throw new InsufficientMemoryException(
                $"{need} {NativePages.Describe(bytes)}; "
                + $"this process may use {NativePages.Describe(NativePages.Limit)}, "
                + $"of which {NativePages.Describe(inUse)} is taken");
        }
    }

    /// <summary>A buffer whose contents are arbitrary.</summary>
    public static Buffer<T> Take<T>(long count)
        where T : unmanaged
    {
        if (count is < 0 or > int.MaxValue)
        {
            throw new InsufficientMemoryException("the problem needs an array of more than 2³¹ entries");
        }

        return new((T*)Current.Bump(count * sizeof(T)), (int)count);
    }

    public static Buffer<T> Zeroed<T>(long count)
        where T : unmanaged
    {
        var buffer = Take<T>(count);
        buffer.Span.Clear();
        return buffer;
    }

    public static Buffer<int> Filled(int count, int value)
    {
        var buffer = Take<int>(count);
        buffer.Span.Fill(value);
        return buffer;
    }

    public static Buffer<T> Copy<T>(ReadOnlySpan<T> source)
        where T : unmanaged
    {
        var buffer = Take<T>(source.Length);
        source.CopyTo(buffer.Span);
        return buffer;
    }

    private byte* Bump(long bytes)
    {
        if (openScopes == 0)
        {
            throw new InvalidOperationException("no workspace scope is open");
        }

        bytes = (bytes + Alignment - 1) & -Alignment;
        var (chunk, offset, inUse) = top;
        while (chunk < chunks.Count && offset + bytes > chunks[chunk].Size)
        {
            chunk++;
            offset = 0;
        }

        if (chunk == chunks.Count)
        {
            // The chunks that were passed over are too small, and would only add to the footprint.
            FreeBeyond(chunks.Take(top.Chunk + 1).Sum(kept => kept.Size));
            RequireRoom(bytes, "the problem needs another");
            chunk = chunks.Count;
            var size = Math.Max(bytes, SmallestChunk);
            chunks.Add(new(NativePages.Allocate(size), size));
        }

        top = new(chunk, offset + bytes, inUse + bytes);
        bytesTaken += bytes;
        peakBytes = Math.Max(peakBytes, top.InUse);
        return chunks[chunk].Start + offset;
    }

    private void FreeBeyond(long keptBytes)
    {
        var kept = 0;
        while (kept < chunks.Count && chunks[kept].Size <= keptBytes)
        {
            keptBytes -= chunks[kept].Size;
            kept++;
        }

        for (var i = kept; i < chunks.Count; i++)
        {
            NativePages.Free(chunks[i].Start, chunks[i].Size);
        }

        chunks.RemoveRange(kept, chunks.Count - kept);
    }

    internal readonly record struct Mark(int Chunk, long Offset, long InUse);

    internal readonly ref struct Scope(Mark start)
    {
        public void Dispose()
        {
            var workspace = Current;
            workspace.top = start;
            if (--workspace.openScopes == 0)
            {
                workspace.FreeBeyond(RetainedBytes);
            }
        }
    }

    private sealed class Chunk(byte* start, long size)
    {
        public byte* Start => start;

        public long Size => size;
    }
}
