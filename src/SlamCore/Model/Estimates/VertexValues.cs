namespace SlamBench.Model;

/// <summary>A view of a value for each vertex, in a graph's order.</summary>
internal readonly ref struct VertexValues<TPose, TPoint>(ReadOnlySpan<TPose> poses, ReadOnlySpan<TPoint> landmarks)
{
    public ReadOnlySpan<TPose> Poses { get; } = poses;

    public ReadOnlySpan<TPoint> Landmarks { get; } = landmarks;

    /// <summary>An estimate has none: see <see cref="PlaneVertex"/>.</summary>
    public ReadOnlySpan<Plane> Planes { get; init; }
}
