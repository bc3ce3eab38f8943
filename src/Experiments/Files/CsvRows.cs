using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace SlamBench.Files;

/// <summary>
/// The rows of a CSV file by column name, as we wrote it or as a spreadsheet saved it again: any of four separators,
/// decimal commas, TRUE and FALSE, columns moved or added, blank rows, and lines above the header.
/// </summary>
internal sealed class CsvRows
{
    private const int MostLinesAboveHeader = 20;
    private const int DroppableCells = 2;

    private static readonly string[] Separators = [",", ";", "\t", "|"];

    private readonly string path;
    private readonly Dictionary<string, int> columns = [];
    private readonly DecimalMarks marks = new();
    private string[] cells = [];

    private CsvRows(string path) => this.path = path;

    public int Line { get; private set; }

    public static List<T> Read<T>(
        string path, string text, IReadOnlyList<string> required, Func<CsvRows, T> parseRow) =>
        Read(path, text, required, [], parseRow);

    /// <summary>
    /// A row may lack its last two cells, or all those of <paramref name="optionalAtEnd"/>, as tools that drop trailing
    /// empty ones leave it.
    /// </summary>
    public static List<T> Read<T>(
        string path, string text, IReadOnlyList<string> required, string[] optionalAtEnd, Func<CsvRows, T> parseRow)
    {
        var rows = new CsvRows(path);
        var (start, linesAbove, separator) = FindHeader(path, text, required);
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text[start..]), configuration);
        var parsed = new List<T>();
        int width = 0, narrowest = 0, widest = 0;
        while (parser.Read())
        {
            rows.cells = [.. parser.Record!.Select(cell => cell.Trim())];
            rows.Line = rows.marks.Line = linesAbove + parser.RawRow;
            if (width == 0)
            {
                width = rows.ReadHeader(required);
                narrowest = width - Math.Max(optionalAtEnd.Count(rows.columns.ContainsKey), DroppableCells);
                widest = Math.Max(rows.cells.Length, width + 1);
            }
            else if (rows.cells.Any(cell => cell.Length > 0))
            {
                rows.RequireWidth(width, narrowest, widest);
                parsed.Add(parseRow(rows));
            }
        }

        rows.marks.RequireConsistent(path);
        return parsed;
    }

    public InputException Error(string cause) => InputException.At(path, Line, cause);

    public string? OptionalText(string column) =>
        columns.TryGetValue(column, out var index) && index < cells.Length && cells[index].Length > 0
            ? Csv.Unguard(cells[index])
            : null;

    public string Text(string column) => OptionalText(column) ?? throw Error($"{column} is empty");

    public double? OptionalNumber(string column, double least = 0) => OptionalText(column) switch
    {
        null or "NA" or "#N/A" => null,
        var text when marks.TryParse(text, out var value) && value >= least && double.IsFinite(value) => value,
        var text => throw Error(
            Invariant($"{column} is {InputException.Quote(text)}, which is not a finite number of {least} or more")),
    };

    public double Number(string column) => OptionalNumber(column) ?? throw Error($"{column} is empty");

    public long? OptionalCount(string column, long most = int.MaxValue) => OptionalNumber(column) switch
    {
        null => null,
        var value when double.IsInteger(value.Value) && value <= most => (long)value,
        _ => throw Error($"{column} is {InputException.Quote(Text(column))}, which is not a whole number in range"),
    };

    public bool Flag(string column) => Text(column).ToUpperInvariant() switch
    {
        "TRUE" or "1" or "YES" or "WAHR" or "VRAI" or "VERDADERO" => true,
        "FALSE" or "0" or "NO" or "FALSCH" or "FAUX" or "FALSO" => false,
        _ => throw Error($"{column} is {InputException.Quote(Text(column))}, which is neither true nor false"),
    };

    private static string Normalise(string name) => name.Trim().Trim('"').Trim().Replace(' ', '_').ToLowerInvariant();

    /// <summary>
    /// The header is the first line that some separator splits into at least two of the required names, or the only
    /// one.
    /// </summary>
    private static (int Start, int LinesAbove, string Separator) FindHeader(
        string path, string text, IReadOnlyList<string> required)
    {
        var namesNeeded = Math.Min(required.Count, 2);
        for (int start = 0, line = 0; start < text.Length && line <= MostLinesAboveHeader; line++)
        {
            var lineBreak = text.IndexOfAny(['\r', '\n'], start);
            var end = lineBreak >= 0 ? lineBreak : text.Length;
            foreach (var separator in Separators)
            {
                var names = text[start..end].Split(separator).Select(Normalise);
                if (names.Intersect(required).Count() >= namesNeeded)
                {
                    return (start, line, separator);
                }
            }

            start = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }

        throw InputException.At(path, 1, $"there is no header with the columns {string.Join(", ", required)}");
    }

    private int ReadHeader(IReadOnlyList<string> required)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            if (cells[i].Length > 0 && !columns.TryAdd(Normalise(cells[i]), i))
            {
                throw Error($"the column {InputException.Quote(cells[i])} appears twice");
            }
        }

        if (required.FirstOrDefault(name => !columns.ContainsKey(name)) is { } missing)
        {
            throw Error($"the column '{missing}' is missing");
        }

        return columns.Values.Max() + 1;
    }

    /// <summary>Any cell beyond the header's <paramref name="width"/> must be empty.</summary>
    private void RequireWidth(int width, int narrowest, int widest)
    {
        if (cells.Length < narrowest || cells.Length > widest || cells.Skip(width).Any(cell => cell.Length > 0))
        {
            throw Error(Invariant($"the row has {cells.Length} cells but the header has {width}"));
        }
    }
}
