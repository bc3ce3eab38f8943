using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>The lines above a table's first row. Any may name the columns, and any may be mere prose.</summary>
internal sealed class TableHeader
{
    /// <summary>Fewer known names than this may stand in a sentence by chance.</summary>
    private const int NamesOfAList = 3;

    private static readonly string[] ProseWords = ["and", "the", "of", "in", "is", "are", "to", "with"];

    private readonly List<(int Line, string Text)> unread = [];
    private readonly Stack<(int Line, string[] Names, TableColumns Columns)> readings = [];

    /// <summary>Nearest to the table first. They are made late, so that a graph's comments cost nothing.</summary>
    private Stack<(int Line, string[] Names, TableColumns Columns)> Readings
    {
        get
        {
            var found =
                from line in unread
                from names in TableCells.OfHeader(line.Text).Reverse()
                let columns = new TableColumns(names)
                where columns.Roles.Any()
                select (line.Line, names, columns);
            foreach (var reading in found)
            {
                readings.Push(reading);
            }

            unread.Clear();
            return readings;
        }
    }

    /// <summary>Whether a line that is no comment is a header, and so neither a record nor an unknown line.</summary>
    public static bool IsHeader(ReadOnlySpan<char> text) =>
        TableCells.OfHeader(text).Any(names => new TableColumns(names).Position is not []);

    public void Offer(ReadOnlySpan<char> text, int line) => unread.Add((line, text.ToString()));

    /// <summary>The nearest line that names each column, and a position among them; null if none does.</summary>
    public TableColumns? For(int width) => Readings
        .Where(reading => reading.Names.Length == width && !reading.Names.Intersect(ProseWords).Any())
        .Select(reading => reading.Columns)
        .FirstOrDefault(columns => columns.Position is not []);

    /// <summary>Why the usual layout cannot stand in for a header that is not understood; null if it can.</summary>
    public string? Contradiction(TableColumns usual, int width)
    {
        foreach (var (line, names, columns) in Readings)
        {
            ColumnRole[] roles = [.. columns.Roles];
            var isList = roles.Length >= NamesOfAList && 2 * roles.Length > names.Length;
            if (isList && !AreAmong(roles, usual))
            {
                return names.Length == width
                    ? Invariant($"the header on line {line} names no x and y, and does not fit '{usual}'")
                    : Invariant($"the header on line {line} has {names.Length} names, but the line has {width} fields");
            }
        }

        return null;
    }

    /// <summary>A line that seems to name every column, but in unknown words; null if there is none.</summary>
    public int? NotUnderstood(int width) => Readings
        .Where(reading => reading.Names.Length == width)
        .Select(reading => (int?)reading.Line)
        .FirstOrDefault();

    /// <summary>Whether the layout has these roles in this order. Its first column may be an id or a time.</summary>
    private static bool AreAmong(ColumnRole[] roles, TableColumns usual)
    {
        roles = Array.ConvertAll(roles, role => role == ColumnRole.Id ? ColumnRole.Time : role);
        var found = 0;
        foreach (var role in usual.Roles)
        {
            if (found < roles.Length && roles[found] == role)
            {
                found++;
            }
        }

        return found == roles.Length;
    }
}
