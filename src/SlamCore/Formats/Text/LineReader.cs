using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>
/// Splits text at LF, CRLF or CR without a string per line, and enforces the <see cref="InputLimits"/>.
/// </summary>
internal sealed class LineReader(TextReader text, string name)
{
    private char[] buffer = new char[1 << 15];
    private int start;
    private int end;
    private long total;
    private bool afterCarriageReturn;

    /// <summary>The number of the line that was read last, from 1.</summary>
    public int Number { get; private set; }

    public bool TryRead(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            if (afterCarriageReturn && start < end)
            {
                start += buffer[start] == '\n' ? 1 : 0;
                afterCarriageReturn = false;
            }

            line = buffer.AsSpan(start, end - start);
            var length = line.IndexOfAny('\n', '\r');
            if ((length < 0 ? line.Length : length) > InputLimits.LineCharacters)
            {
                var limit = Invariant($"{InputLimits.LineCharacters:N0} characters");
                throw InputException.At(name, Number + 1, $"the line is longer than the limit of {limit}");
            }

            if (length >= 0)
            {
                afterCarriageReturn = line[length] == '\r';
                line = line[..length];
                start += length + 1;
                CountLine();
                return true;
            }

            if (!Refill())
            {
                line = buffer.AsSpan(0, end);
                start = end;
                if (line.IsEmpty)
                {
                    return false;
                }

                CountLine();
                return true;
            }
        }
    }

    private void CountLine()
    {
        Number++;
        if (Number > InputLimits.Lines)
        {
            var cause = Invariant($"the file has more than the limit of {InputLimits.Lines:N0} lines");
            throw InputException.At(name, Number, cause);
        }
    }

    private bool Refill()
    {
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        end -= start;
        start = 0;
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, 2 * buffer.Length);
        }

        var count = text.Read(buffer.AsSpan(end));
        end += count;
        total += count;
        if (total > InputLimits.GraphCharacters)
        {
            var limit = Invariant($"{InputLimits.GraphCharacters:N0} characters");
            throw InputException.At(name, Number + 1, $"the unpacked file is longer than the limit of {limit}");
        }

        return count > 0;
    }
}
