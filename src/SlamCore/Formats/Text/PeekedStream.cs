namespace SlamBench.Formats;

/// <summary>
/// A forward-only stream whose first bytes can be looked at, as those of standard input otherwise cannot.
/// </summary>
internal sealed class PeekedStream : ForwardStream
{
    private readonly Stream inner;
    private readonly byte[] head = new byte[4];
    private readonly int headLength;
    private int served;
    private uint lastFour;

    public PeekedStream(Stream inner)
    {
        this.inner = inner;
        headLength = inner.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    /// <summary>The last four bytes read, as a little-endian number.</summary>
    public uint Tail => lastFour;

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, headLength - served);
        Head.Slice(served, count).CopyTo(buffer);
        served += count;
        count += inner.Read(buffer[count..]);
        foreach (var value in buffer[Math.Max(0, count - 4)..count])
        {
            lastFour = lastFour >> 8 | (uint)value << 24;
        }

        return count;
    }
}
