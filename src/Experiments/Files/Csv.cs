using System.Globalization;

namespace SlamBench.Files;

/// <summary>One column of a CSV file that we write.</summary>
internal sealed record CsvColumn<TRow>(string Name, Func<TRow, object?> Value);

/// <summary>Writes CSV with one row to a line, so that a torn write can corrupt only the last line.</summary>
internal static class Csv
{
    private const string FormulaStarts = "=+-@";

    public static string Header<TRow>(IEnumerable<CsvColumn<TRow>> columns) =>
        string.Join(',', columns.Select(column => column.Name)) + "\n";

    public static string Line<TRow>(IEnumerable<CsvColumn<TRow>> columns, TRow row) =>
        string.Join(',', columns.Select(column => Cell(column.Value(row)))) + "\n";

    public static string Table<TRow>(IReadOnlyList<CsvColumn<TRow>> columns, IEnumerable<TRow> rows) =>
        Header(columns) + string.Concat(rows.Select(row => Line(columns, row)));

    /// <summary>Undoes the apostrophe that keeps a spreadsheet from running text as a formula.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    private static string Cell(object? value) => value switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        double number => double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : "",
        string text => Quote(LooksLikeFormula(text) ? "'" + text : text),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'') is [var first, ..] && FormulaStarts.Contains(first, StringComparison.Ordinal);

    private static string Quote(string text) =>
        text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
