namespace SlamBench.Files;

internal static class Markdown
{
    public static string Of(IEnumerable<Table> tables) => string.Join('\n', tables.Select(Section));

    public static string Escape(string text) => string.Concat(text.Select((c, i) => c switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '_' when IsInsideWord(text, i) => "_",
        '-' or '+' when i == 0 && text.Length > 1 && text[1] == ' ' => "\\" + c,
        '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '#' or '~' or '$' or '@' => "\\" + c,
        _ => char.IsControl(c) ? " " : c.ToString(),
    }));

    private static string Section(Table table) => string.Concat([
        $"### {Escape(table.Title)}\n\n",
        Row(table.Header.Select(Escape)),
        Row(table.Header.Select((_, column) => column < table.TextColumns ? "---" : "--:")),
        .. table.Rows.Select(row => Row(row.Select(Escape))),
        .. table.Notes.Select(note => $"\n{Escape(note)}\n")]);

    private static bool IsInsideWord(string text, int i) =>
        i > 0 && i < text.Length - 1 && char.IsLetterOrDigit(text[i - 1]) && char.IsLetterOrDigit(text[i + 1]);

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
}
