using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>A line above a table's first row that gives each column's unit, as in <c>s,mm,mm,mm</c>.</summary>
/// <param name="Line">Its number in the file.</param>
/// <param name="Cells">Without their brackets.</param>
internal sealed record UnitRow(int Line, string[] Cells)
{
    /// <summary>Null if the line is something else, such as a header, a pose or prose.</summary>
    public static UnitRow? Of(ReadOnlySpan<char> text, int line, bool isComment)
    {
        // As in "Units: s m m m".
        var unlabelled = text[(text.IndexOf(':') + 1)..];
        string[] cells = [.. TableCells.OfRow(unlabelled).Select(cell => cell.Trim('[', ']', '(', ')', ' '))];

        // A 1 stands for no unit. Any other number belongs to a pose.
        if (!cells.Any(ColumnName.IsWrittenUnit) || cells.Any(cell => cell != "1" && PoseTable.StartsRow(cell)))
        {
            return null;
        }

        // x and y share a unit, whereas prose does not say a word twice running.
        var repeatsAWord = cells.Zip(cells.Skip(1)).Any(pair => IsWord(pair.First) && pair.First == pair.Second);
        var hasOnlyUnits = !cells.Contains("1") && cells.Where(IsWord).All(ColumnName.IsWrittenUnit);
        var isUnits = repeatsAWord || (hasOnlyUnits && !isComment);
        return isUnits && !TableHeader.IsHeader(text) ? new(line, cells) : null;
    }

    /// <summary>Gives its units to the position, the angles and the time.</summary>
    /// <param name="columns">The table's columns.</param>
    /// <param name="width">The number of fields in a row.</param>
    /// <param name="given">The user's own list, whose units win.</param>
    /// <exception cref="InputException">The units do not fit the columns.</exception>
    public void ApplyTo(TableColumns columns, int width, GivenColumns given)
    {
        int[] measured = [.. columns.Times, .. columns.Position, .. columns.Angles];
        var open = Array.FindAll(measured, column => given.List is null || columns[column].Divisor is null);
        if (open is [])
        {
            return;
        }

        // It may stop before columns that have no unit, such as a quaternion's.
        if (Cells.Length > width || Cells.Length <= open.Max())
        {
            throw Misfit(Invariant($"has {Cells.Length} fields, but the line has {width}"));
        }

        foreach (var column in open.Where(column => IsWord(Cells[column])))
        {
            var name = columns[column];
            var gives = $"gives {InputException.Quote(Cells[column])} for {InputException.Quote(name.Text)}";
            var divisor = name.DivisorOf(Cells[column]) ?? throw Misfit($"{gives}, which is no known unit for it");
            if (name.Divisor is { } stated && stated != divisor)
            {
                throw Misfit($"{gives}, which has another unit already");
            }

            columns.SetDivisor(column, divisor);
        }

        if (columns.LoneUnit is var (with, without))
        {
            var has = InputException.Quote(with.Text);
            throw Misfit($"leaves {InputException.Quote(without.Text)} with no unit, though {has} has one");
        }

        InputException Misfit(string cause) => new(
            Invariant($"the row of units on line {Line} {cause}; ")
            + $"correct it, or remove it and {given.Remedy}, each with its unit, as in x_mm or roll_deg");
    }

    private static bool IsWord(string cell) => cell.Any(c => char.IsLetter(c) || c == '°');
}
