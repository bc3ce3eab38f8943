namespace SlamBench.Scoring;

/// <summary>
/// The furthest that an estimate has moved anything which the dataset holds. chi2 cannot see a rigid motion of the
/// whole map, so where there is no truth, nothing else would.
/// </summary>
internal sealed record HeldError(double Metres, double Degrees)
{
    /// <summary>Null if nothing is held.</summary>
    /// <param name="dataset">What says where.</param>
    /// <param name="estimate">In the dataset's order, though perhaps without landmarks.</param>
    /// <param name="rounding">What printing can have done, which does not count.</param>
    public static HeldError? Of(IDataset dataset, IEstimate estimate, OutputRounding? rounding)
    {
        var errors = dataset is Dataset3 spatial
            ? InSpace(spatial, (Estimate3)estimate).ToList()
            : InPlane((Dataset)dataset, (Estimate)estimate).ToList();
        return errors.Count == 0 ? null : new(errors.Max(Distance), errors.Max(error => error.Radians) / Angle.Degree);

        double Distance(Displacement error) => new Point3(Beyond(error, 0), Beyond(error, 1), Beyond(error, 2)).Length;

        double Beyond(Displacement error, int axis) =>
            Math.Max(Math.Abs(error.Found[axis] - error.Held[axis]) - (rounding?.BoundOn(error.Found[axis]) ?? 0), 0);
    }

    private static IEnumerable<Displacement> InPlane(Dataset dataset, Estimate estimate)
    {
        foreach (var (pose, value) in dataset.FixedPoses)
        {
            yield return Between(estimate.Poses[pose], value);
        }

        foreach (var (pose, value, stiffness) in dataset.GaugeHolds.Select(hold => (hold.Pose, hold.Value, hold.WorldInformation)))
        {
            // An axis that is not held is taken to be where it was found.
            var found = estimate.Poses[pose];
            yield return Between(found, new(
                stiffness.XX > 1 ? value.X : found.X,
                stiffness.YY > 1 ? value.Y : found.Y,
                stiffness.TT > 1 ? value.Theta : found.Theta));
        }

        foreach (var (landmark, value) in estimate.Landmarks.IsEmpty ? [] : dataset.FixedLandmarks)
        {
            yield return new(Point3.Of(estimate.Landmarks[landmark]), Point3.Of(value), 0);
        }

        static Displacement Between(Pose2 found, Pose2 held) =>
            new(Point3.Of(found.Position), Point3.Of(held.Position), Math.Abs(Angle.Wrap(found.Theta - held.Theta)));
    }

    private static IEnumerable<Displacement> InSpace(Dataset3 dataset, Estimate3 estimate)
    {
        foreach (var (pose, value) in dataset.FixedPoses)
        {
            var found = estimate.Poses[pose];
            yield return new(found.Position, value.Position, value.Between(found).Rotation.Radians);
        }

        foreach (var (landmark, value) in estimate.Landmarks.IsEmpty ? [] : dataset.FixedLandmarks)
        {
            yield return new(estimate.Landmarks[landmark], value, 0);
        }
    }

    private readonly record struct Displacement(Point3 Found, Point3 Held, double Radians);
}
