using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using SlamBench.Files;

namespace SlamBench.Reports;

/// <summary>A piece of markup. Whatever is interpolated into one is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal readonly struct Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder markup = new(literalLength + 16 * formattedCount);

    public static Html Empty => new(0, 0);

    public bool IsEmpty => markup.Length == 0;

    public static Html Of(Html markup) => markup;

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render)
    {
        var all = Empty;
        foreach (var item in items)
        {
            all.AppendFormatted(render(item));
        }

        return all;
    }

    public static Html Of(Table table) => Of($"""
        <h3>{table.Title}</h3>
        <div class="scroll" tabindex="0"><table>
        <thead><tr>{Each(table.Header.Index(), cell => HeaderCell(table, cell.Index, cell.Item))}</tr></thead>
        <tbody>{Each(table.Rows, row => Row(table, row))}</tbody>
        </table></div>
        {Each(table.Notes, note => $"""<p class="note">{note}</p>""")}
        """);

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted(Html other) => markup.Append(other.markup);

    public void AppendFormatted<T>(T value) => markup.Append(WebUtility.HtmlEncode(Invariant($"{value}")));

    public override string ToString() => markup.ToString();

    private static Html HeaderCell(Table table, int column, string text) =>
        $"""<th scope="col" class="{Alignment(table, column)}">{text}</th>""";

    private static Html Row(Table table, string[] row) =>
        $"<tr>{Each(row.Index(), cell => DataCell(table, cell.Index, cell.Item))}</tr>\n";

    private static Html DataCell(Table table, int column, string text) =>
        $"""<td class="{Alignment(table, column)}">{text}</td>""";

    private static string Alignment(Table table, int column) => column < table.TextColumns ? "text" : "number";
}
