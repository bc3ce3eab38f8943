using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>Decides what to do with a line whose tag we do not read: refuse it, or skip it and count it.</summary>
internal sealed class UnknownLines(bool skipMeasurements)
{
    private const int TagsNamed = 8;

    private static readonly string[] Spatial = ["SE3", "XYZ", "QUAT", "VERTEX3", "EDGE3", "POINT3", "SIM3"];
    private static readonly string[] NotMeasured = ["VERTEX", "PARAMS", "LASER"];
    private static readonly string[] Measured =
        ["EDGE", "PRIOR", "BEARING", "RANGE", "ODOM", "LANDMARK", "FACTOR", "CONSTRAINT", "GPS"];

    private readonly Dictionary<string, int> counts = [];
    private int total;
    private int firstLine;

    /// <summary>The vertices that skipped lines define or measure. A FIX may name them.</summary>
    public HashSet<VertexId> SkippedIds { get; } = [];

    public string? Warning
    {
        get
        {
            if (total == 0)
            {
                return null;
            }

            var lines = total == 1 ? "line" : "lines";
            var tags = string.Join(", ", counts.Select(tag => Invariant($"{tag.Key} ({tag.Value})")));
            var more = counts.Values.Sum() < total ? ", ..." : "";
            return Invariant($"skipped {total} unknown {lines}, the first at line {firstLine}: {tags}{more}");
        }
    }

    public void Add(string tag, Fields fields, int line)
    {
        if (tag.Any(char.IsControl))
        {
            throw new InputException("this is binary data, not a text graph file");
        }

        var name = InputException.Quote(tag);
        if (IsSpatialRecord(tag) && !skipMeasurements)
        {
            throw new InputException(
                $"{name} is a 3D record that SlamBench does not read; pass --ignore-unknown to solve without such lines");
        }

        // Skipping the lines of a comma-separated file as unknown would lose them all.
        if (HasIdAfterSeparator(tag, fields))
        {
            throw new InputException($"the fields of {name} must be separated by blanks");
        }

        if (!skipMeasurements && IsMeasurement(tag, fields))
        {
            throw new InputException($"unknown measurement {name}; pass --ignore-unknown to solve without such lines");
        }

        if (total == 0)
        {
            firstLine = line;
        }

        for (var ids = IsMeasurement(tag, fields) ? 2 : 1; ids > 0 && Fields.TryParseId(fields.Next(), out var id); ids--)
        {
            SkippedIds.Add(id);
        }

        total++;
        if (counts.Count < TagsNamed || counts.ContainsKey(name))
        {
            counts[name] = counts.GetValueOrDefault(name) + 1;
        }
    }

    /// <summary>
    /// By its name, or by its shape: two ids followed by values.
    /// The bare "EDGE i j" of the authors' truth files is neither.
    /// </summary>
    public static bool IsMeasurement(string tag, Fields fields)
    {
        var count = fields.Count;
        var isBareEdge = tag == "EDGE" && count == 2;
        if (isBareEdge || (!tag.StartsWith("EDGE", StringComparison.Ordinal) && Mentions(tag, NotMeasured)))
        {
            return false;
        }

        var startsWithId = Fields.TryParseId(fields.Next(), out _);
        return Mentions(tag, Measured)
            ? startsWithId || tag.Contains('_', StringComparison.Ordinal)
            : startsWithId && count >= 4 && Fields.TryParseId(fields.Next(), out _);
    }

    private static bool IsSpatialRecord(string tag) =>
        !tag.StartsWith("PARAMS", StringComparison.Ordinal)
        && Mentions(tag, Spatial)
        && !tag.AsSpan().ContainsAny(",;|");

    private static bool HasIdAfterSeparator(string tag, Fields fields)
    {
        if (tag.Split(',', ';', '|') is not [_, var second, ..])
        {
            return false;
        }

        // A blank after the separator puts the id in the next field.
        var id = second.Length > 0 ? second : fields.Next().TrimEnd(",;|");
        return Fields.TryParseId(id, out _);
    }

    private static bool Mentions(string tag, string[] words) =>
        words.Any(word => tag.Contains(word, StringComparison.Ordinal));
}
