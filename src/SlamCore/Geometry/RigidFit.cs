namespace SlamBench.Geometry;

internal static class RigidFit
{
    /// <summary>The rigid motion that carries each From nearest to its To, in the least-squares sense.</summary>
    public static Pose2 Of(IReadOnlyList<(Point2 From, Point2 To)> pairs)
    {
        Point2 fromCentre = default, toCentre = default;
        foreach (var (from, to) in pairs)
        {
            fromCentre += 1.0 / pairs.Count * from;
            toCentre += 1.0 / pairs.Count * to;
        }

        Point2 turn = default;
        foreach (var (from, to) in pairs)
        {
            turn += new Point2((from - fromCentre).Dot(to - toCentre), (from - fromCentre).Cross(to - toCentre));
        }

        var rotation = Rotation2.Toward(turn);
        return new(toCentre - rotation * fromCentre, rotation.Radians);
    }
}
