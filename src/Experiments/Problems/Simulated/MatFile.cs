using System.Buffers.Binary;
using System.Collections.Immutable;
using System.IO.Compression;
using System.Text;

namespace SlamBench.Problems;

/// <summary>
/// Reads a map from a MATLAB level 5 file, compressed or not: the real 2×N matrices <c>wp</c> and <c>lm</c>.
/// </summary>
internal sealed class MatFile(string path, bool bigEndian)
{
    private const int HeaderBytes = 128, MostBytes = 1 << 28;
    private const int MatrixType = 14, CompressedType = 15;

    private readonly Dictionary<string, ImmutableArray<Point2>> matrices = [];
    private long unpackedBytes;

    public static bool Recognises(string path)
    {
        using var file = TextInput.OpenFile(path);
        var head = new byte[6];
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head.AsSpan().SequenceEqual("MATLAB"u8) || path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase);
    }

    public static Map Read(string path)
    {
        using var file = TextInput.OpenFile(path);
        var bytes = ReadBounded(file, MostBytes, path);
        if (!HasLevel5Header(bytes))
        {
            throw InputException.In(path, "not a MATLAB level 5 file; in MATLAB or Octave, save it with -v7");
        }

        var reader = new MatFile(path, bigEndian: bytes[HeaderBytes - 2] == 'M');
        for (ReadOnlySpan<byte> rest = bytes.AsSpan(HeaderBytes); !rest.IsEmpty;)
        {
            reader.ReadVariable(ref rest);
        }

        return new(reader.Matrix("wp", "waypoints"), reader.Matrix("lm", "landmarks"));
    }

    /// <summary>The header ends in the version, 0x0100, and the letters MI, both in the file's byte order.</summary>
    private static bool HasLevel5Header(byte[] bytes) =>
        bytes.Length >= HeaderBytes
        && bytes.AsSpan(HeaderBytes - 4, 4) is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    private static byte[] ReadBounded(Stream source, long limit, string path)
    {
        var all = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = source.Read(block)) > 0;)
        {
            if (all.Length + count > limit)
            {
                throw InputException.In(path, Invariant($"holds more than the limit of {MostBytes:N0} bytes"));
            }

            all.Write(block, 0, count);
        }

        return all.ToArray();
    }

    private ImmutableArray<Point2> Matrix(string name, string meaning) =>
        matrices.TryGetValue(name, out var points)
            ? points
            : throw InputException.In(path, $"there is no variable '{name}' (the {meaning}, 2 × N)");

    private void ReadVariable(ref ReadOnlySpan<byte> rest)
    {
        var body = NextElement(ref rest, out var type);
        if (type == CompressedType)
        {
            ReadOnlySpan<byte> unpacked = Inflate(body);
            body = NextElement(ref unpacked, out type);
        }

        if (type != MatrixType || body.IsEmpty)
        {
            return;
        }

        var flags = NextElement(ref body, out _);
        var shape = NextElement(ref body, out _);
        var name = Encoding.ASCII.GetString(NextElement(ref body, out _));
        if (name is not ("wp" or "lm"))
        {
            return;
        }

        if (!IsRealNumeric(flags) || !HasTwoRowsOrIsEmpty(shape))
        {
            throw InputException.In(path, $"'{name}' is not a real numeric matrix of 2 rows");
        }

        var values = Numbers(NextElement(ref body, out type), type);
        if (values.Length != EntryCount(shape))
        {
            throw Damaged();
        }

        matrices[name] = [.. values.Chunk(2).Select(pair => new Point2(pair[0], pair[1]))];
    }

    private bool IsRealNumeric(ReadOnlySpan<byte> flags)
    {
        const int ClassMask = 0xFF, ComplexFlag = 0x800, FirstNumericClass = 6, LastNumericClass = 15;
        return flags.Length >= 4
            && (Int32(flags) & ClassMask) is >= FirstNumericClass and <= LastNumericClass
            && (Int32(flags) & ComplexFlag) == 0;
    }

    /// <summary>A matrix's shape is two 32-bit counts: rows, then columns.</summary>
    private bool HasTwoRowsOrIsEmpty(ReadOnlySpan<byte> shape) =>
        shape.Length == 8 && (Int32(shape) == 2 || EntryCount(shape) == 0);

    private long EntryCount(ReadOnlySpan<byte> shape) => (long)Int32(shape) * Int32(shape[4..]);

    /// <summary>
    /// An element is a type, a length and data. Up to four bytes of data are packed into the tag itself.
    /// </summary>
    private ReadOnlySpan<byte> NextElement(scoped ref ReadOnlySpan<byte> rest, out int type)
    {
        var tag = rest.Length >= 8 ? Int32(rest) : throw Damaged();
        var isSmall = tag >>> 16 != 0;
        type = tag & 0xFFFF;
        var (start, length) = isSmall ? (4, tag >>> 16) : (8, Int32(rest[4..]));
        if (length < 0 || length > rest.Length - start)
        {
            throw Damaged();
        }

        var data = rest.Slice(start, length);

        // All but compressed elements are padded to a multiple of eight bytes.
        var end = type == CompressedType ? start + length : (start + length + 7) & -8;
        rest = rest[Math.Min(rest.Length, end)..];
        return data;
    }

    private byte[] Inflate(ReadOnlySpan<byte> packed)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            var bytes = ReadBounded(stream, MostBytes - unpackedBytes, path);
            unpackedBytes += bytes.Length;
            return bytes;
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw Damaged();
        }
    }

    /// <summary>MATLAB stores a matrix of whole numbers in the smallest integer type that holds them.</summary>
    private double[] Numbers(ReadOnlySpan<byte> data, int type)
    {
        (int Size, Func<byte[], double> Read) format = type switch
        {
            1 => (1, b => (sbyte)b[0]),
            2 => (1, b => b[0]),
            3 => (2, b => BinaryPrimitives.ReadInt16LittleEndian(b)),
            4 => (2, b => BinaryPrimitives.ReadUInt16LittleEndian(b)),
            5 => (4, b => BinaryPrimitives.ReadInt32LittleEndian(b)),
            6 => (4, b => BinaryPrimitives.ReadUInt32LittleEndian(b)),
            7 => (4, b => BinaryPrimitives.ReadSingleLittleEndian(b)),
            9 => (8, b => BinaryPrimitives.ReadDoubleLittleEndian(b)),
            12 => (8, b => BinaryPrimitives.ReadInt64LittleEndian(b)),
            13 => (8, b => BinaryPrimitives.ReadUInt64LittleEndian(b)),
            _ => throw Damaged(),
        };
        if (data.Length % format.Size != 0)
        {
            throw Damaged();
        }

        var numbers = data.ToArray().Chunk(format.Size);
        return [.. numbers.Select(bytes => format.Read(bigEndian ? [.. Enumerable.Reverse(bytes)] : bytes))];
    }

    private int Int32(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    private InputException Damaged() => InputException.In(path, "the MATLAB file is damaged or cut short");
}
