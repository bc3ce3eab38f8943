namespace SlamBench.Geometry;

/// <summary>An error or a gradient in (x, y, θ).</summary>
internal readonly record struct Vector3(Point2 XY, double Theta)
{
    public double Dot(in Vector3 other) => XY.Dot(other.XY) + Theta * other.Theta;
}
