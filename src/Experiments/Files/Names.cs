namespace SlamBench.Files;

internal static class Names
{
    private const int Longest = 200;

    /// <summary>Splits <c>LABEL=SOURCE</c>, unless the whole of it is the name of a file.</summary>
    public static (string? Label, string Source) SplitLabel(string name) =>
        !Path.Exists(name) && name.Split('=', 2) is [var label, var source] ? (label, source) : (null, name);

    /// <summary>A map label or solver name may be any text that survives a line of CSV.</summary>
    public static string Require(string what, string name)
    {
        if (name.Length is 0 or > Longest || name != name.Trim() || name.Any(char.IsControl))
        {
            throw new InputException(
                Invariant($"the {what} {InputException.Quote(name)} must be 1 to {Longest} characters, ")
                + "with no control characters and no blank at either end");
        }

        return name;
    }
}
