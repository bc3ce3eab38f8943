namespace SlamBench.Model;

internal enum VertexType
{
    Pose,
    Landmark,

    /// <summary>In space only. See <see cref="PlaneVertex"/>.</summary>
    Plane,
}

internal static class VertexTypes
{
    public static string Name(this VertexType type) => type.ToString().ToLowerInvariant();
}

/// <summary>A pose, a landmark or a plane, by its index among those of its type.</summary>
internal readonly record struct Vertex(VertexType Type, int Index)
{
    public bool IsPose => Type == VertexType.Pose;

    public bool IsPlane => Type == VertexType.Plane;

    public static Vertex Pose(int index) => new(VertexType.Pose, index);

    public static Vertex Landmark(int index) => new(VertexType.Landmark, index);
}
