using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>What the columns of a table are when nothing names them, by their number.</summary>
internal static class UsualColumns
{
    private const int EurocWidth = 17;

    private static readonly string[] Planar = ["x", "y", "theta"];
    private static readonly string[] Tum = ["x", "y", "z", "qx", "qy", "qz", "qw"];
    private static readonly string[] Euroc = ["t", "x", "y", "z", "qw", "qx", "qy", "qz"];

    public static string[] Matrix(int rows) =>
        [.. Enumerable.Range(0, 4 * rows).Select(i => Invariant($"m{i / 4 + 1}{i % 4 + 1}"))];

    /// <summary>Null if no usual layout is as wide as this first row.</summary>
    public static TableColumns? Of(string[] cells, DecimalMarks marks, bool hasCommas)
    {
        string[]? names = cells.Length switch
        {
            3 => Planar,
            4 => ["t", .. Planar],
            7 => Tum,
            8 => ["t", .. Tum],
            12 => Matrix(rows: 3),
            13 => ["t", .. Matrix(rows: 3)],
            16 => Matrix(rows: 4),
            17 => ["t", .. Matrix(rows: 4)],
            _ => null,
        };
        var usual = names is null ? null : new TableColumns(names);
        var mayBeEuroc = cells.Length >= Euroc.Length
            && (hasCommas || cells.Length == EurocWidth)
            && !cells[0].Contains(',', StringComparison.Ordinal)
            && TableRow.IsNanoseconds(Fields.ParseNumber(cells[0], marks));
        return mayBeEuroc && !HoldsRotation(usual, cells, marks) ? new(Euroc) : usual;
    }

    private static bool HoldsRotation(TableColumns? columns, string[] cells, DecimalMarks marks) =>
        columns is { Rotation: [_, ..] entries }
        && TableRow.RotationOf([.. entries.Select(column => Fields.ParseNumber(cells[column], marks))]) is not null;
}
