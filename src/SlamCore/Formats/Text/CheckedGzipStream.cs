using System.IO.Compression;

namespace SlamBench.Formats;

/// <summary>
/// <see cref="GZipStream"/> ends quietly when its input is cut short. A whole file ends with the unpacked length
/// of its last member, which cannot exceed the total; the bytes at a random cut almost always do.
/// </summary>
internal sealed class CheckedGzipStream(PeekedStream packed) : ForwardStream
{
    public const string Damaged = "the gzip data is damaged or cut short";

    private readonly GZipStream unpacker = new(packed, CompressionMode.Decompress);
    private long total;

    public override int Read(Span<byte> buffer)
    {
        var count = unpacker.Read(buffer);
        total += count;
        return count == 0 && !buffer.IsEmpty && packed.Tail > total ? throw new InvalidDataException() : count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacker.Dispose();
        base.Dispose(disposing);
    }
}
