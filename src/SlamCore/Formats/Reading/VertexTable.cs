using System.Collections.Immutable;

namespace SlamBench.Formats;

/// <summary>The values that a file gives for one kind of vertex, with the line of each.</summary>
internal sealed class VertexTable<T>(string kind)
    where T : struct, IEquatable<T>
{
    private readonly IdTable ids = new();
    private readonly List<T> values = [];
    private readonly List<int> lines = [];

    public List<VertexId> Ids => ids.Ids;

    public void Add(VertexId id, T value, int line)
    {
        var index = ids.Intern(id);
        if (index == values.Count)
        {
            values.Add(value);
            lines.Add(line);
        }
        else if (!values[index].Equals(value))
        {
            throw new InputException(
                FormattableString.Invariant($"{kind} {id} already has a different value on line {lines[index]}"));
        }
    }

    public T? ValueOf(VertexId id) => ids.TryFind(id, out var index) ? values[index] : null;

    public int LineOf(VertexId id) => lines[ids.Intern(id)];

    /// <summary>In order of id.</summary>
    public (ImmutableArray<VertexId> Ids, ImmutableArray<T> Values) Sorted()
    {
        List<VertexId> sorted = [.. Ids];
        sorted.Sort(VertexId.Compare);
        return ([.. sorted], [.. sorted.Select(id => ValueOf(id)!.Value)]);
    }
}

/// <summary>A file's poses and landmarks: its vertex lines, or its ground-truth lines.</summary>
internal sealed class VertexTables<TPose, TPoint>(Space<TPose, TPoint> space)
    where TPose : struct, IEquatable<TPose>
    where TPoint : struct, IEquatable<TPoint>
{
    public VertexTable<TPose> Poses { get; } = new("pose");

    public VertexTable<TPoint> Landmarks { get; } = new("landmark");

    /// <summary>In order of id; null if there are none.</summary>
    public IEstimate? ToEstimate()
    {
        var (poses, landmarks) = (Poses.Sorted(), Landmarks.Sorted());
        return poses.Ids.IsEmpty && landmarks.Ids.IsEmpty
            ? null
            : space.EstimateOf(poses.Ids, poses.Values, landmarks.Ids, landmarks.Values);
    }
}
