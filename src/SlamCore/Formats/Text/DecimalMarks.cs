using System.Globalization;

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

    public bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (TryParseShort(text, out value) || TryParseInvariant(text, out value))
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

    public void RequireConsistent(string file)
    {
        if (sawPoint && !sawCertainComma && doubtful is var (line, text))
        {
            const string Cause = "is ambiguous in a file that uses decimal points; write it without the comma";
            throw InputException.At(file, line, $"{InputException.Quote(text)} {Cause}");
        }
    }

    private static bool TryParseInvariant(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>
    /// A plain decimal of at most 15 digits is one exact integer over another, so a single division
    /// rounds it correctly.
    /// </summary>
    private static bool TryParseShort(ReadOnlySpan<char> text, out double value)
    {
        const int MostDigits = 15;
        var isNegative = text is ['-', ..];
        long digits = 0, scale = 0;
        var count = 0;
        value = 0;
        foreach (var c in isNegative ? text[1..] : text)
        {
            if (char.IsAsciiDigit(c) && count < MostDigits)
            {
                count++;
                digits = 10 * digits + (c - '0');
                scale *= 10;
            }
            else if (c == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = (isNegative ? -1.0 : 1.0) * digits / Math.Max(scale, 1);
        return count > 0;
    }
}
