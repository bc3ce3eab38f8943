namespace SlamBench.Files;

/// <summary>A table of plain text. Each output format escapes it in its own way.</summary>
internal sealed record Table(
    string Title, IReadOnlyList<string> Header, IReadOnlyList<string[]> Rows, IReadOnlyList<string> Notes)
{
    /// <summary>The leading columns that align left. The others hold numbers.</summary>
    public int TextColumns { get; init; }

    /// <summary>The table without the columns in which every row has only the given mark of an absent value.</summary>
    public Table Without(string absent)
    {
        int[] kept = [.. Enumerable.Range(0, Header.Count).Where(column => Rows.Any(row => row[column] != absent))];
        return this with
        {
            Header = [.. kept.Select(column => Header[column])],
            Rows = [.. Rows.Select(row => Array.ConvertAll(kept, column => row[column]))],
            TextColumns = kept.Count(column => column < TextColumns),
        };
    }
}
