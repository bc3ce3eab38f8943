using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>What the lines of a file said, and the checks that need all of them, since lines may come in any order.</summary>
internal sealed class GraphRecords(string name, ReadOptions options)
{
    private readonly Dictionary<VertexId, int> firstMention = [];

    public DatasetBuilder Builder { get; } = new();

    public AmbiguousEdges AmbiguousEdges { get; } = new(name);

    public VertexTables Vertices { get; } = new();

    public VertexTables Truth { get; } = new();

    public VertexTable<Pose2> SensorOffsets { get; } = new("sensor offset");

    public List<OffsetSighting> OffsetSightings { get; } = [];

    public List<(VertexId Id, int Line)> Fixed { get; } = [];

    public UnknownLines Unknown { get; } = new(options.IgnoreUnknown || options.VerticesOnly);

    public void NoteMention(VertexId pose, int line) => firstMention.TryAdd(pose, line);

    public GraphFile Assemble()
    {
        List<string> warnings = Unknown.Warning is { } skipped ? [skipped] : [];
        if (firstMention.Count + Vertices.Poses.Ids.Count + Truth.Poses.Ids.Count == 0)
        {
            throw InputException.In(name, $"the file is empty of poses and measurements{(warnings.Count > 0 ? $"; {warnings[0]}" : "")}");
        }

        if (options.VerticesOnly || firstMention.Count == 0)
        {
            return new(name, null, this, null, warnings);
        }

        var noiseFormat = AmbiguousEdges.AddTo(Builder, options.NoiseFormat);
        AddOffsetSightings();
        RequireEveryPoseMeasured();
        FixVertices(warnings);
        var dataset = Build();
        if (Vertices.Landmarks.Ids.Count(id => !Builder.HasLandmark(id)) is > 0 and var unseen)
        {
            warnings.Add(Invariant($"{unseen} landmark vertices are never sighted and get no estimate"));
        }

        if (CountRepeats(dataset.PoseEdges.AsSpan()) + CountRepeats(dataset.Sightings.AsSpan()) is > 0 and var repeats)
        {
            warnings.Add(Invariant($"{repeats} measurements repeat another exactly; each copy counts as a measurement of its own, as in g2o"));
        }

        return new(name, dataset, this, noiseFormat, warnings);
    }

    private void AddOffsetSightings()
    {
        foreach (var (line, pose, landmark, offsetId, seen) in OffsetSightings)
        {
            var sensor = SensorOffsets.ValueOf(offsetId) ?? throw InputException.At(name, line, $"no PARAMS_SE2_OFFSET line defines sensor offset {offsetId}");
            try
            {
                Builder.AddSighting(pose, landmark, new RelativePosition(sensor.ToWorld(seen.Position), seen.Information.Rotated(sensor.Rotation)));
            }
            catch (InputException e)
            {
                throw InputException.At(name, line, e.Message);
            }
        }
    }

    private void RequireEveryPoseMeasured()
    {
        foreach (var id in Vertices.Poses.Ids)
        {
            if (!Builder.HasPose(id))
            {
                throw InputException.At(name, Vertices.Poses.LineOf(id), $"the graph is disconnected: no measurement mentions pose {id}");
            }
        }
    }

    private void FixVertices(List<string> warnings)
    {
        var fixesPose = false;
        foreach (var (id, line) in Fixed)
        {
            if (Builder.HasPose(id))
            {
                // With no vertex line, a single fixed pose can only mean the origin.
                Builder.FixPose(id, Vertices.Poses.ValueOf(id) ?? (Fixed.TrueForAll(other => other.Id == id) ? default : throw NoValue()));
                fixesPose = true;
            }
            else
            {
                Builder.FixLandmark(id, Builder.HasLandmark(id)
                    ? Vertices.Landmarks.ValueOf(id) ?? throw NoValue()
                    : throw InputException.At(name, line, $"FIX names vertex {id}, which no measurement mentions"));
            }

            InputException NoValue() => InputException.At(name, line, $"FIX names vertex {id}, but no vertex line gives its value");
        }

        if (Fixed.Count > 0 && !fixesPose)
        {
            warnings.Add("FIX names only landmarks; the first pose is held as well");
        }
    }

    private Dataset Build()
    {
        try
        {
            return Builder.Build(first => Vertices.Poses.ValueOf(first) ?? default);
        }
        catch (InputException e)
        {
            throw e.Pose is { } pose && firstMention.TryGetValue(pose, out var line) ? InputException.At(name, line, e.Message) : InputException.In(name, e.Message);
        }
    }

    private static int CountRepeats<T>(ReadOnlySpan<T> sorted)
        where T : IEquatable<T>
    {
        var count = 0;
        for (var i = 1; i < sorted.Length; i++)
        {
            count += sorted[i].Equals(sorted[i - 1]) ? 1 : 0;
        }

        return count;
    }

    internal sealed record OffsetSighting(int Line, VertexId Pose, VertexId Landmark, VertexId Offset, RelativePosition Seen);
}
