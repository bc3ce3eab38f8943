namespace SlamBench.Certificates;

/// <summary>A chordal term under the square of an angle. See docs/certificate.md, "Planar rotations".</summary>
internal static class HeadingWeight
{
    /// <summary>Beyond this share of κ, more pull costs less by the second inequality than by the first.</summary>
    private const double MostPull = 0.85;

    /// <summary>
    /// A weight k with 2bu + κu² ≥ 2b sin u + 2k (1 − cos u), for every change u that a wrapped error can make.
    /// </summary>
    /// <param name="weight">κ, which is not negative.</param>
    /// <param name="pull">b.</param>
    /// <param name="error">At the estimate.</param>
    public static double Of(double weight, double pull, double error)
    {
        var taken = Math.Min(Math.Abs(pull), MostPull * weight);
        var chordal = Math.Sqrt((weight - taken) * (weight + taken));
        if (taken == Math.Abs(pull))
        {
            return chordal;
        }

        var farthest = Math.PI + Math.Abs(error);
        var (sin, cos) = Elementary.SinCos(farthest);
        return chordal - (Math.Abs(pull) - taken) * (farthest - sin) / (1 - cos);
    }
}
