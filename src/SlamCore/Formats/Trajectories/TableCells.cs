using System.Text.RegularExpressions;

namespace SlamBench.Formats;

/// <summary>Splits the lines of a table, whatever separates its columns.</summary>
internal static partial class TableCells
{
    private const int FewestColumns = 3;

    /// <summary>At semicolons if there are any; else at commas, unless those are decimal; else at blanks.</summary>
    public static string[] OfRow(ReadOnlySpan<char> text)
    {
        var line = Trimmed(text);
        if (line.AsSpan().ContainsAny(';', '|'))
        {
            return Cleaned(line.Split(';', '|'));
        }

        var byBlanks = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var commasAreDecimal = byBlanks.Length >= FewestColumns && byBlanks.All(MayBeOneNumber);
        return Cleaned(line.Contains(',', StringComparison.Ordinal) && !commasAreDecimal ? line.Split(',') : byBlanks);
    }

    /// <summary>Every way to split a header, whose names may hold blanks. The rows' width chooses among them.</summary>
    public static IEnumerable<string[]> OfHeader(ReadOnlySpan<char> text)
    {
        var line = Trimmed(text);

        // As in "Format: t x y z".
        var unlabelled = line[(line.IndexOf(':', StringComparison.Ordinal) + 1)..];
        string[] byBlanks = [.. NameWithUnit().Matches(unlabelled).Select(name => name.Value)];
        string[][] splits = [line.Split(';', '|'), line.Split(','), line.Split('\t'), unlabelled.Split(','), byBlanks];
        return splits.Select(Cleaned).Where(names => names.Length > 1);
    }

    private static bool MayBeOneNumber(string cell) => cell.Trim(',') == cell && cell.AsSpan().Count(',') <= 1;

    private static string Trimmed(ReadOnlySpan<char> text) => text.Trim().Trim("\uFEFF\u001A").ToString();

    private static string[] Cleaned(string[] cells)
    {
        string[] trimmed = [.. cells.Select(cell => cell.Trim().Trim('"'))];
        return trimmed[..(Array.FindLastIndex(trimmed, cell => cell.Length > 0) + 1)];
    }

    [GeneratedRegex(@"[^\s,;|\[(]+(\s*[\[(][^\[\]()]*[\])])?")]
    private static partial Regex NameWithUnit();
}
