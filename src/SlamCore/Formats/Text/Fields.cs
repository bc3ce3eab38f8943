using System.Globalization;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>
/// The blank-separated fields of one line, read left to right. Errors name the cause; the caller adds the place.
/// </summary>
internal ref struct Fields
{
    private readonly DecimalMarks marks;
    private ReadOnlySpan<char> rest;

    public Fields(ReadOnlySpan<char> line, DecimalMarks marks)
    {
        this.marks = marks;
        var comment = line.IndexOfAny('#', '%');
        rest = comment < 0 ? line : line[..comment];
        comment = rest.IndexOf("//", StringComparison.Ordinal);
        rest = comment < 0 ? rest : rest[..comment];
    }

    /// <summary>The text not yet read, without any comment.</summary>
    public readonly ReadOnlySpan<char> Rest => rest;

    /// <summary>The number of fields not yet read.</summary>
    public readonly int Count
    {
        get
        {
            // Nearly all lines have single spaces, which vector instructions count at once.
            var plain = rest.Trim(' ');
            if (!plain.ContainsAnyExceptInRange(' ', '~') && !plain.Contains("  ", StringComparison.Ordinal))
            {
                return plain.IsEmpty ? 0 : plain.Count(' ') + 1;
            }

            var count = 0;
            for (var ahead = this; !ahead.Next().IsEmpty;)
            {
                count++;
            }

            return count;
        }
    }

    /// <summary>The next field; empty at the end of the line.</summary>
    public ReadOnlySpan<char> Next()
    {
        var text = rest;
        var from = 0;
        while (from < text.Length && IsBlank(text[from]))
        {
            from++;
        }

        var to = from;
        while (to < text.Length && !IsBlank(text[to]))
        {
            to++;
        }

        rest = text[to..];
        return text[from..to];
    }

    /// <summary>Requires exactly the fields that <paramref name="layout"/> names.</summary>
    public readonly void Expect(string tag, int count, string layout, int countBeforeNoise = -1)
    {
        var found = Count;
        if (found != count)
        {
            var only = found < count ? "only " : "";
            throw new InputException(found == countBeforeNoise
                ? $"{tag} has no noise numbers (expected {layout})"
                : Invariant($"{tag} needs {count} fields ({layout}) but the line has {only}{found}"));
        }
    }

    public VertexId Id()
    {
        var field = Next();
        if (!TryParseId(field, out var id))
        {
            throw new InputException($"{InputException.Quote(field)} is not an id (a whole number of at most 64 bits)");
        }

        return id;
    }

    public double Number()
    {
        // Most numbers are short and plain, and are read in the one pass that finds their end.
        if (rest is [' ', .. var text] && marks.TryReadShort(text, out var value, out var length))
        {
            rest = text[length..];
            return value;
        }

        return ParseNumber(Next(), marks);
    }

    public static double ParseNumber(ReadOnlySpan<char> field, DecimalMarks marks)
    {
        if (!marks.TryParse(field, out var value))
        {
            throw new InputException($"{InputException.Quote(field)} is not a number");
        }

        if (Math.Abs(value) <= InputLimits.Magnitude)
        {
            return value;
        }

        var cause = double.IsFinite(value)
            ? Invariant($"beyond the limit of {InputLimits.Magnitude:0e0}")
            : "not a finite number";
        throw new InputException($"{InputException.Quote(field)} is {cause}");
    }

    public void Numbers(scoped Span<double> numbers)
    {
        foreach (ref var number in numbers)
        {
            number = Number();
        }
    }

    public Point2 Point() => new(Number(), Number());

    public Pose2 Pose() => new(Number(), Number(), Number());

    public Point3 Point3() => new(Number(), Number(), Number());

    /// <summary>x y z qx qy qz qw.</summary>
    public Pose3 Pose3() => new(Point3(), Quaternions.Checked(new(Point3(), Number())).Positive);

    /// <summary>From its upper triangle, row by row.</summary>
    public SymmetricMatrix Matrix(int size)
    {
        Span<double> numbers = stackalloc double[size * (size + 1) / 2];
        Numbers(numbers);
        return SymmetricMatrix.FromUpperTriangle(size, numbers);
    }

    public Symmetric2x2 Matrix2() => new(Number(), Number(), Number());

    public Symmetric3x3 Matrix3() => new(Number(), Number(), Number(), Number(), Number(), Number());

    public static bool TryParseId(ReadOnlySpan<char> field, out VertexId id)
    {
        // Tools that hold ids as floating-point numbers write 12.0.
        var mark = field.IndexOfAny('.', ',');
        field = mark > 0 && !field[(mark + 1)..].ContainsAnyExcept('0') ? field[..mark] : field;
        if (long.TryParse(field, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var signed))
        {
            id = signed;
            return true;
        }

        var parsed = ulong.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out var unsigned);
        id = unsigned;
        return parsed || TryParseExponent(field, out id);
    }

    /// <summary>NumPy saves 12 as 1.200000000000000000e+01.</summary>
    private static bool TryParseExponent(ReadOnlySpan<char> field, out VertexId id)
    {
        id = default;
        if (!field.ContainsAny('e', 'E')
            || !decimal.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || !decimal.IsInteger(value) || value < long.MinValue || value > ulong.MaxValue)
        {
            return false;
        }

        id = value < 0 ? (VertexId)(long)value : (ulong)value;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBlank(char c) => c == ' ' || (c is < ' ' or > '~' && IsOtherBlank(c));

    // A byte-order mark turns up mid-file where files were joined, and Ctrl-Z ends old DOS files.
    private static bool IsOtherBlank(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u001A';
}
