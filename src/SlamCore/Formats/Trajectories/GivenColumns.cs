using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>The user's own list of a table's columns, which overrides any header.</summary>
/// <param name="Option">The option that takes the list, for messages to name; null if the command has none.</param>
/// <param name="List">Names between commas; null if the option was not given.</param>
internal sealed record GivenColumns(string? Option = null, string? List = null)
{
    private const string Rest = "...";

    private static readonly string[] Skipped = ["", "_", "-", "skip", "ignore", Rest];

    /// <summary>How the user can settle what a table's columns are.</summary>
    public string Remedy => Option is null ? "name the columns in a header" : $"name the columns with {Option}";

    /// <summary>The listed columns, checked against the table's width; null if there is no list.</summary>
    public TableColumns? For(int width)
    {
        if (List is null)
        {
            return null;
        }

        string[] names = [.. List.Split(',', StringSplitOptions.TrimEntries).SelectMany(Expanded)];
        var columns = new TableColumns(names);
        if (columns.Conflict is { } conflict)
        {
            throw new InputException($"{Option} has both {conflict}");
        }

        if (columns.Position is [])
        {
            throw new InputException($"{Option} must name x and y, or a matrix");
        }

        if (columns.Unread.FirstOrDefault(name => !Skipped.Contains(name.Text)) is { } unread)
        {
            throw new InputException(
                $"{Option} cannot use {InputException.Quote(unread.Text)}: it takes id, t, sec,nsec, x,y,z, "
                + "one of qx,qy,qz,qw, roll,pitch,yaw, theta and 3x4, and _ to skip a column");
        }

        if (columns.WithUnknownUnit.FirstOrDefault() is { } name)
        {
            throw new InputException($"{Option} does not know the unit of {InputException.Quote(name.Text)}");
        }

        var isOpen = names[^1] == Rest;
        var count = isOpen ? names.Length - 1 : names.Length;
        if (count > width || (count < width && !isOpen))
        {
            throw new InputException(Invariant(
                $"{Option} names {count} columns, but the line has {width}; _ skips one, and {Rest} all the rest"));
        }

        return columns;
    }

    private static string[] Expanded(string name) => name switch
    {
        "3x4" => UsualColumns.Matrix(rows: 3),
        "4x4" => UsualColumns.Matrix(rows: 4),
        _ => [name],
    };
}
