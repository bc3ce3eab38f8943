namespace SlamBench.Scoring;

/// <summary>
/// The furthest that an estimate has moved any fixed vertex. chi2 cannot see a rigid motion of the
/// whole map, so where there is no truth, nothing else would.
/// </summary>
internal sealed record HeldError(double Metres, double Degrees)
{
    /// <summary>Null if nothing is fixed.</summary>
    /// <param name="dataset">What says where.</param>
    /// <param name="estimate">In the dataset's order, though perhaps without landmarks.</param>
    /// <param name="rounding">What printing can have done, which does not count.</param>
    public static HeldError? Of(FactorGraph dataset, IEstimate estimate, OutputRounding? rounding)
    {
        var hasLandmarks = !estimate.LandmarkIds.IsEmpty;
        var pairs = dataset.Held
            .Where(held => held.Directions is null && (held.Vertex.IsPose || hasLandmarks))
            .Select(held => (Found: estimate.ValueOf(held.Vertex), Held: held.Value))
            .ToList();
        if (pairs.Count == 0)
        {
            return null;
        }

        var metres = pairs.Max(pair => Distance(pair.Found.Position, pair.Held.Position));
        var radians = pairs.Max(pair => pair.Found == pair.Held ? 0 : pair.Held.Between(pair.Found).Rotation.Radians);
        return new(metres, radians / Angle.Degree);

        double Distance(Point3 found, Point3 held) =>
            new Point3(Beyond(found.X, held.X), Beyond(found.Y, held.Y), Beyond(found.Z, held.Z)).Length;

        double Beyond(double found, double held)
        {
            var roundingBound = rounding?.BoundOn(found) ?? 0;
            return Math.Max(Math.Abs(found - held) - roundingBound, 0);
        }
    }
}
