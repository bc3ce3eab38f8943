using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>Decides what to do with a line whose tag we do not read: refuse it, or skip it and count it.</summary>
internal sealed class UnknownLines(bool skipMeasurements)
{
    private const int TagsNamed = 8;

    private static readonly string[] Spatial = ["SE3", "XYZ", "QUAT", "VERTEX3", "EDGE3", "POINT3", "SIM3"];
    private static readonly string[] NotMeasured = ["VERTEX", "PARAMS", "LASER"];
    private static readonly string[] Measured = ["EDGE", "PRIOR", "BEARING", "RANGE", "ODOM", "LANDMARK", "FACTOR", "CONSTRAINT", "GPS"];

    private readonly Dictionary<string, int> counts = [];
    private int total;
    private int firstLine;

    public string? Warning => total == 0 ? null : Invariant(
        $"skipped {total} unknown line{(total == 1 ? "" : "s")}, the first at line {firstLine}: {string.Join(", ", counts.Select(tag => Invariant($"{tag.Key} ({tag.Value})")))}{(counts.Values.Sum() < total ? ", ..." : "")}");

    public void Add(string tag, Fields fields, int line, bool isInSpace)
    {
        if (tag.Any(char.IsControl))
        {
            throw new InputException("this is binary data, not a text graph file");
        }

        var name = InputException.Quote(tag);
        if (!tag.StartsWith("PARAMS", StringComparison.Ordinal) && Mentions(tag, Spatial) && !(isInSpace && skipMeasurements) && !tag.AsSpan().ContainsAny(",;|"))
        {
            throw new InputException(
                $"{name} is a 3D record that SlamBench does not read; it reads VERTEX_SE3:QUAT, EDGE_SE3:QUAT, VERTEX_TRACKXYZ and EDGE_SE3_TRACKXYZ"
                + (isInSpace ? ", and --ignore-unknown skips the rest" : ""));
        }

        // Skipping the lines of a comma-separated file as unknown would lose them all.
        if (tag.Split(',', ';', '|') is [_, var second, ..] && Fields.TryParseId(second.Length > 0 ? second : FirstOf(fields).TrimEnd(",;|"), out _))
        {
            throw new InputException($"the fields of {name} must be separated by blanks");
        }

        if (!skipMeasurements && IsMeasurement(tag, fields))
        {
            throw new InputException($"unknown measurement {name}; pass --ignore-unknown to solve without such lines");
        }

        firstLine = total++ == 0 ? line : firstLine;
        if (counts.Count < TagsNamed || counts.ContainsKey(name))
        {
            counts[name] = counts.GetValueOrDefault(name) + 1;
        }
    }

    /// <summary>By its name, or by its shape: two ids followed by values. The bare "EDGE i j" of the authors' truth files is neither.</summary>
    public static bool IsMeasurement(string tag, Fields fields)
    {
        var count = fields.Count;
        if ((tag == "EDGE" && count == 2) || (!tag.StartsWith("EDGE", StringComparison.Ordinal) && Mentions(tag, NotMeasured)))
        {
            return false;
        }

        var startsWithId = Fields.TryParseId(fields.Next(), out _);
        return Mentions(tag, Measured)
            ? startsWithId || tag.Contains('_', StringComparison.Ordinal)
            : startsWithId && count >= 4 && Fields.TryParseId(fields.Next(), out _);
    }

    private static ReadOnlySpan<char> FirstOf(Fields fields) => fields.Next();

    private static bool Mentions(string tag, string[] words) => words.Any(word => tag.Contains(word, StringComparison.Ordinal));
}
