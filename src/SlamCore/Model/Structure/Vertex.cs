namespace SlamBench.Model;

internal enum VertexType
{
    Pose,
    Landmark,
}

internal static class VertexTypes
{
    public static string Name(this VertexType type) => type == VertexType.Pose ? "pose" : "landmark";
}

/// <summary>A pose or a landmark, by its index among those of its type.</summary>
internal readonly record struct Vertex(VertexType Type, int Index)
{
    public bool IsPose => Type == VertexType.Pose;

    public static Vertex Pose(int index) => new(VertexType.Pose, index);

    public static Vertex Landmark(int index) => new(VertexType.Landmark, index);
}
