namespace SlamBench.Formats;

/// <summary>Gathers what is odd about many lines into one warning of each kind.</summary>
internal sealed class Remarks
{
    private readonly Dictionary<string, List<int>> lines = [];

    public void Add(string kind, int line)
    {
        lines.TryAdd(kind, []);
        lines[kind].Add(line);
    }

    public List<string> ToList()
    {
        List<string> warnings = [];
        foreach (var (kind, at) in lines)
        {
            var which = at.Count > 1 ? "the first " : "";
            warnings.Add(FormattableString.Invariant($"{kind}: {at.Count}, {which}at line {at.Min()}"));
        }

        return warnings;
    }
}
