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

    public static Pose3 Of(IReadOnlyList<(Point3 From, Point3 To)> pairs)
    {
        Point3 fromCentre = default, toCentre = default;
        foreach (var (from, to) in pairs)
        {
            fromCentre += 1.0 / pairs.Count * from;
            toCentre += 1.0 / pairs.Count * to;
        }

        // The rows of the cross-covariance.
        Point3 x = default, y = default, z = default;
        foreach (var (from, to) in pairs)
        {
            Point3 a = from - fromCentre, b = to - toCentre;
            x += b.X * a;
            y += b.Y * a;
            z += b.Z * a;
        }

        var rotation = Rotation3.Nearest(x, y, z);
        return new(toCentre - rotation * fromCentre, rotation);
    }

    /// <summary>
    /// Umeyama's factor on every From, after which the rigid fit is the best similarity. It is 1 if they all coincide.
    /// </summary>
    public static double ScaleOf(IReadOnlyList<(Point3 From, Point3 To)> pairs)
    {
        var rotation = Of(pairs).Rotation;
        var centre = pairs.Aggregate(default(Point3), (sum, pair) => sum + 1.0 / pairs.Count * pair.From);
        var spread = pairs.Sum(pair => (pair.From - centre).LengthSquared);
        return spread > 0 ? pairs.Sum(Correlation) / spread : 1;

        double Correlation((Point3 From, Point3 To) pair) =>
            (rotation * (pair.From - centre)).Dot(pair.To - pairs[0].To);
    }
}
