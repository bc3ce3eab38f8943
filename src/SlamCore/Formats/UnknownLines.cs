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

    public void Add(string tag, Fields fields, int line)
    {
        if (tag.Any(char.IsControl))
        {
            throw new InputException("this is binary data, not a text graph file");
        }

        var name = InputException.Quote(tag);
        if (!tag.StartsWith("PARAMS", StringComparison.Ordinal) && Mentions(tag, Spatial))
        {
            throw new InputException($"{name} is a 3D record; only planar (2D) graphs are supported");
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
    private static bool IsMeasurement(string tag, Fields fields)
    {
        var count = fields.Count;
        if ((tag == "EDGE" && count == 2) || (!tag.StartsWith("EDGE", StringComparison.Ordinal) && Mentions(tag, NotMeasured)))
        {
            return false;
        }

        // A tag run together with its fields, as in a comma-separated file, must not pass as a remark.
        var startsWithId = Fields.TryParseId(fields.Next(), out _);
        return Mentions(tag, Measured)
            ? startsWithId || tag.Any(c => c is '_' or (>= '0' and <= '9'))
            : startsWithId && count >= 4 && Fields.TryParseId(fields.Next(), out _);
    }

    private static bool Mentions(string tag, string[] words) => words.Any(word => tag.Contains(word, StringComparison.Ordinal));
}
