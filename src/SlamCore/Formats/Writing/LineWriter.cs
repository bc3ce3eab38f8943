using System.Globalization;

namespace SlamBench.Formats;

/// <summary>
/// Writes lines of a tag, ids and numbers. A number has all the digits that it takes to read it back exactly.
/// </summary>
internal sealed class LineWriter(TextWriter output)
{
    /// <summary>How many have been written.</summary>
    public int Count { get; private set; }

    public void Write(string? tag, ReadOnlySpan<VertexId> ids, ReadOnlySpan<double> values)
    {
        output.Write(tag);
        foreach (var id in ids)
        {
            output.Write(tag is null ? "" : " ");
            output.Write(id.Digits);
        }

        Span<char> digits = stackalloc char[32];
        foreach (var value in values)
        {
            // Adding zero turns −0 into 0.
            (value + 0.0).TryFormat(digits, out var length, "R", CultureInfo.InvariantCulture);
            output.Write(' ');
            output.Write(digits[..length]);
        }

        output.Write('\n');
        Count++;
    }
}
