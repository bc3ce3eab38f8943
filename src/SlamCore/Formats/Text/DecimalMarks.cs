using System.Globalization;
using System.Runtime.CompilerServices;

namespace SlamBench.Formats;

/// <summary>
/// Reads the numbers of one file, with a point or a comma as the decimal mark. A number like 1,234 in a file that
/// otherwise uses points could be a thousand times larger than it looks, so that is reported, not guessed.
/// </summary>
internal sealed class DecimalMarks
{
    private bool sawPoint;
    private bool sawCertainComma;
    private (int Line, string Text)? doubtful;

    /// <summary>The line being read, for <see cref="RequireConsistent"/> to name.</summary>
    public int Line { get; set; }

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if ((TryReadShort(text, out value, out var length) && length == text.Length)
            || TryParseInvariant(text, out value))
        {
            sawPoint = sawPoint || text.Contains('.');
            return true;
        }

        var plain = text.ToString().Replace('\u2212', '-');
        var comma = plain.IndexOf(',', StringComparison.Ordinal);
        if (comma == plain.Length - 1 || !TryParseInvariant(plain.Replace(',', '.'), out value))
        {
            return false;
        }

        var mayGroupThousands = comma >= 0 && plain.Length - comma == 4 && Math.Abs(value) is >= 1 and < 1000;
        if (mayGroupThousands)
        {
            doubtful ??= (Line, plain);
        }
        else
        {
            sawCertainComma |= comma >= 0;
        }

        return true;
    }

    /// <summary>
    /// Reads a plain decimal of at most 15 digits, up to a space or the end. It is one exact integer over another, so a
    /// single division rounds it correctly.
    /// </summary>
    public bool TryReadShort(ReadOnlySpan<char> text, out double value, out int length)
    {
        const int MostDigits = 15;
        var first = text is ['-', ..] ? 1 : 0;
        long digits = 0;
        var point = EndOfDigits(text, first, ref digits);
        var hasPoint = point < text.Length && text[point] == '.';
        length = hasPoint ? EndOfDigits(text, point + 1, ref digits) : point;
        var decimals = hasPoint ? length - point - 1 : 0;
        if (point - first + decimals is 0 or > MostDigits || (length < text.Length && text[length] != ' '))
        {
            value = 0;
            return false;
        }

        sawPoint |= hasPoint;
        value = (first == 1 ? -1.0 : 1.0) * digits / PowersOfTen[decimals];
        return true;
    }

    public void RequireConsistent(string file)
    {
        if (sawPoint && !sawCertainComma && doubtful is var (line, text))
        {
            const string Cause = "is ambiguous in a file that uses decimal points; write it without the comma";
            throw InputException.At(file, line, $"{InputException.Quote(text)} {Cause}");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfDigits(ReadOnlySpan<char> text, int at, ref long digits)
    {
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
        {
            digits = 10 * digits + (text[at] - '0');
        }

        return at;
    }

    private static bool TryParseInvariant(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
