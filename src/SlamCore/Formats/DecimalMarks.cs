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
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            sawPoint = sawPoint || text.Contains('.');
            return true;
        }

        var plain = text.ToString().Replace('\u2212', '-');
        var comma = plain.IndexOf(',', StringComparison.Ordinal);
        if (comma == plain.Length - 1 || !double.TryParse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        if (comma >= 0 && plain.Length - comma == 4 && Math.Abs(value) is >= 1 and < 1000)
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
            throw InputException.At(file, line, $"{InputException.Quote(text)} is ambiguous in a file that uses decimal points; write it without the comma");
        }
    }
}
