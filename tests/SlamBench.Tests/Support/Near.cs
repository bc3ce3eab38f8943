namespace SlamBench.Tests;

internal static class Near
{
    /// <summary>Equal to within a fraction of the expected matrix's largest entry.</summary>
    public static void Equal(Matrix expected, Matrix actual, double tolerance) =>
        Assert.InRange((expected - actual).Enumerate().Max(Math.Abs), 0, tolerance * Math.Max(expected.Enumerate().Max(Math.Abs), 1e-300));

    public static void Equal(Vector expected, Vector actual, double tolerance) => Equal(expected.ToColumnMatrix(), actual.ToColumnMatrix(), tolerance);

    public static void Equal(double expected, double actual, double tolerance) => Assert.Equal(expected, actual, tolerance * Math.Abs(expected));

    /// <summary>The same vertices by id, within a distance.</summary>
    public static void Equal(Estimate expected, Estimate actual, double metres)
    {
        actual = actual.ArrangedFor(expected.PoseIds, expected.LandmarkIds);
        Assert.All(expected.Poses.Zip(actual.Poses, (a, b) => a.Between(b)), slip => Assert.InRange(slip.Position.Length + Math.Abs(slip.Theta), 0, metres));
        Assert.All(expected.Landmarks.Zip(actual.Landmarks, (a, b) => a - b), slip => Assert.InRange(slip.Length, 0, metres));
    }
}
