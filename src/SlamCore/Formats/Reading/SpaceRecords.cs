using System.Collections.Immutable;

namespace SlamBench.Formats;

/// <summary>A pose edge or a sighting as written. The indices in its values mean nothing.</summary>
/// <param name="Line">Where it stands.</param>
/// <param name="Observer">The id of the pose that made it.</param>
/// <param name="Target">The id of what was seen.</param>
/// <param name="Values">With the line's noise numbers in place of the information.</param>
/// <param name="IsAmbiguous">Whether tools differ on what those numbers are under its tag.</param>
internal readonly record struct RelativeLine<T>(
    int Line, VertexId Observer, VertexId Target, T Values, bool IsAmbiguous = false);

/// <summary>A measurement of any other kind, as written.</summary>
internal sealed record OtherLine(
    int Line, TaggedKind Row, VertexId[] Ids, ImmutableArray<double> Values, SymmetricMatrix Information)
{
    public static OtherLine Parse(TaggedKind row, Fields fields, int line)
    {
        var kind = row.Kind;
        var noiseCount = row.Size * (row.Size + 1) / 2;
        var countBeforeNoise = kind.Vertices.Count + row.ValueCount;
        if (fields.Count != countBeforeNoise + noiseCount)
        {
            var names = kind.Vertices.Select(type => type.Name()).Concat(kind.Fields.Take(row.ValueCount));
            var layout = FormattableString.Invariant($"{string.Join(' ', names)} and {noiseCount} noise numbers");
            fields.Expect(row.Tag, countBeforeNoise + noiseCount, layout, countBeforeNoise);
        }

        var ids = new VertexId[kind.Vertices.Count];
        foreach (ref var id in ids.AsSpan())
        {
            id = fields.Id();
        }

        var values = new double[kind.Fields.Count];
        fields.Numbers(values.AsSpan(0, row.ValueCount));
        Span<double> noise = stackalloc double[noiseCount];
        fields.Numbers(noise);
        return new(line, row, ids, [.. values], SymmetricMatrix.FromUpperTriangle(row.Size, noise).Resized(kind.Size));
    }
}

/// <summary>What the lines of a file said of one space. A subclass knows that space's tags.</summary>
internal abstract class SpaceRecords<TPose, TPoint, TEdge, TSighting>(Space<TPose, TPoint, TEdge, TSighting> space)
    where TPose : struct, IEquatable<TPose>
    where TPoint : struct, IEquatable<TPoint>
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    public Space<TPose, TPoint, TEdge, TSighting> Space => space;

    public VertexTables<TPose, TPoint> Vertices { get; } = new(space);

    public List<RelativeLine<TEdge>> Edges { get; } = [];

    public List<RelativeLine<TSighting>> Sightings { get; } = [];

    public List<OtherLine> Others { get; } = [];

    public int MeasurementCount => Edges.Count + Sightings.Count + Others.Count;

    /// <summary>The first vertex or measurement; null if the file has none in this space.</summary>
    public (string Tag, int Line)? First { get; private set; }

    protected VertexTable<TPose> SensorOffsets { get; } = new("sensor offset");

    /// <summary>The sightings that are given in a sensor's frame, by their place in <see cref="Sightings"/>.</summary>
    protected List<(int Sighting, VertexId Offset)> OffsetUses { get; } = [];

    protected abstract string OffsetTag { get; }

    /// <summary>Takes a vertex or a measurement. Returns false if the tag is neither in this space.</summary>
    public bool Parse(string tag, Fields fields, int line, bool verticesOnly)
    {
        var isKnown = ParseVertex(tag, fields, line) || (!verticesOnly && ParseMeasurement(tag, fields, line));
        if (isKnown)
        {
            First ??= (tag, line);
        }

        return isKnown;
    }

    /// <summary>Takes the sightings that were given in a sensor's frame into the robot's.</summary>
    public void ApplyOffsets(string name)
    {
        foreach (var (index, offset) in OffsetUses)
        {
            var line = Sightings[index];
            var sensor = SensorOffsets.ValueOf(offset)
                ?? throw InputException.At(name, line.Line, $"no {OffsetTag} line defines sensor offset {offset}");
            Sightings[index] = line with { Values = line.Values.SeenThrough(sensor) };
        }
    }

    protected abstract bool ParseVertex(string tag, Fields fields, int line);

    protected abstract bool ParseEdge(string tag, Fields fields, int line);

    protected abstract bool ParseSighting(string tag, Fields fields, int line);

    private bool ParseMeasurement(string tag, Fields fields, int line) =>
        ParseEdge(tag, fields, line) || ParseSighting(tag, fields, line) || ParseOther(tag, fields, line);

    private bool ParseOther(string tag, Fields fields, int line)
    {
        if (MeasurementKinds.Find(tag) is not { } row || row.Kind.Space != space)
        {
            return false;
        }

        Others.Add(OtherLine.Parse(row, fields, line));
        return true;
    }
}
