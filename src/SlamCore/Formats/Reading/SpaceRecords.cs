namespace SlamBench.Formats;

/// <summary>A pose edge or a sighting as written. The indices in its values mean nothing.</summary>
/// <param name="Line">Where it stands.</param>
/// <param name="Observer">The id of the pose that made it.</param>
/// <param name="Target">The id of what was seen.</param>
/// <param name="Values">With the line's noise numbers in place of the information.</param>
/// <param name="IsAmbiguous">Whether tools differ on what those numbers are under its tag.</param>
internal readonly record struct RelativeLine<T>(
    int Line, VertexId Observer, VertexId Target, T Values, bool IsAmbiguous = false)
{
    /// <summary>Whether its information is on our own error already, whatever the options say of the file.</summary>
    public bool IsSettled { get; init; }

    public bool IsSwitchable { get; init; }
}

/// <summary>What the lines of a file said of one space. A subclass knows that space's tags.</summary>
internal abstract class SpaceRecords<TPose, TPoint, TEdge, TSighting>(
    Space<TPose, TPoint, TEdge, TSighting> space, ReadOptions options)
    where TPose : struct, IEquatable<TPose>
    where TPoint : struct, IEquatable<TPoint>
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    public Space<TPose, TPoint, TEdge, TSighting> Space => space;

    public VertexTables<TPose, TPoint> Vertices { get; } = new(space);

    /// <summary>Ground truth, which no solver may see.</summary>
    public VertexTables<TPose, TPoint> Truth { get; } = new(space);

    public VertexTable<Plane> Planes { get; } = new("plane");

    public List<RelativeLine<TEdge>> Edges { get; } = [];

    public List<RelativeLine<TSighting>> Sightings { get; } = [];

    public List<OtherLine> Others { get; } = [];

    public int PoseLineCount => Vertices.Poses.Ids.Count + Truth.Poses.Ids.Count;

    public int MeasurementCount => Edges.Count + Sightings.Count + Others.Count;

    /// <summary>The first vertex or measurement; null if the file has none in this space.</summary>
    public (string Tag, int Line)? First { get; private set; }

    /// <summary>The first line whose noise numbers depend on the layout.</summary>
    public int FirstAmbiguousLine => Enumerable.Min(
    [
        .. Edges.Where(edge => edge.IsAmbiguous).Select(edge => edge.Line),
        .. Sightings.Where(sighting => sighting.IsAmbiguous).Select(sighting => sighting.Line),
    ]);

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
            Note(tag, line);
        }

        return isKnown;
    }

    /// <summary>Notes that a line of this space has been read.</summary>
    public void Note(string tag, int line) => First ??= (tag, line);

    /// <summary>Takes the sightings that were given in a sensor's frame into the robot's.</summary>
    public virtual void ApplyOffsets(string name)
    {
        foreach (var (index, offset) in OffsetUses)
        {
            var line = Sightings[index];
            Sightings[index] = line with { Values = line.Values.SeenThrough(OffsetOf(offset, name, line.Line)) };
        }
    }

    protected TPose OffsetOf(VertexId offset, string name, int line) => SensorOffsets.ValueOf(offset)
        ?? throw InputException.At(name, line, $"no {OffsetTag} line defines sensor offset {offset}");

    /// <summary>
    /// Checks the fields of a pose edge. Returns null if it has its noise numbers, and else the noise that stands in.
    /// </summary>
    protected EdgeNoise? ExpectEdge(string tag, in Fields fields, string layout, int countBeforeNoise, int noiseCount)
    {
        var count = fields.Count;
        if (count == countBeforeNoise + noiseCount)
        {
            return null;
        }

        layout = FormattableString.Invariant($"{layout} and {noiseCount} noise numbers");
        if (count != countBeforeNoise)
        {
            fields.Expect(tag, countBeforeNoise + noiseCount, layout);
        }

        return options.DefaultNoise ?? throw new InputException(
            $"{tag} has no noise numbers (expected {layout}); --default-noise METRES,RADIANS supplies them");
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
