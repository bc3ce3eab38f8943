using System.Globalization;

namespace SlamBench.Scoring;

/// <summary>
/// How an estimate was rounded when it was printed. g2o and GTSAM write six significant digits, which on a large map
/// with stiff edges adds up to a percent to chi2. Fewer digits than that are the solver's own fault.
/// </summary>
/// <param name="Digits">The significant digits of its longest number, or the fewest that are allowed for.</param>
/// <param name="Decimals">Likewise, the places after the decimal point.</param>
internal sealed record OutputRounding(int Digits, int Decimals)
{
    /// <summary>Stored rows are known by these words in their message, so they must not change.</summary>
    public const string TooFewDigits = "the output has too few digits to judge";

    public const string Remedy =
        "write more digits (17 keep all), or if the map lies far from the origin, move it there";

    private const int FewestDigits = 6;

    /// <summary>That is six digits of a number between 1 and 10.</summary>
    private const int FewestDecimals = FewestDigits - 1;

    /// <summary>With more digits than this, rounding could not show in chi2.</summary>
    private const int MostDigits = 13;

    /// <summary>
    /// Rounding that adds more chi2 than this for each degree of freedom is not small beside the noise. It has ruined
    /// the estimate, as six digits of a UTM coordinate do, and is not allowed for.
    /// </summary>
    private const double MostChi2PerFreedom = 0.1;

    /// <summary>
    /// Judged by the positions, since reading normalises a quaternion. Null if they have all their digits.
    /// </summary>
    public static OutputRounding? Of(IEstimate estimate)
    {
        var digits = FewestDigits;
        var decimals = FewestDecimals;
        foreach (var value in CoordinatesOf(estimate).Where(value => value != 0))
        {
            var own = DigitsOf(value);
            if (own > MostDigits)
            {
                return null;
            }

            digits = Math.Max(digits, own);
            decimals = Math.Max(decimals, own - 1 - ExponentOf(value));
        }

        return new(digits, decimals);
    }

    /// <summary>Whether rounding that adds this much to chi2 is small enough to be allowed for.</summary>
    public static bool IsAllowed(FactorGraph dataset, double chi2Explained) =>
        chi2Explained <= MostChi2PerFreedom * Math.Max(dataset.DegreesOfFreedom, 1);

    /// <summary>The most by which rounding can have moved a number.</summary>
    public double BoundOn(double value)
    {
        var lastPlace = value == 0 ? -Decimals : Math.Max(ExponentOf(value) + 1 - Digits, -Decimals);
        return Math.Pow(10, lastPlace) / 2;
    }

    /// <summary>
    /// How far chi2 falls at the best estimate that we find among those which would have been printed alike.
    /// That estimate exists, so no error is ever forgiven that the digits could have shown.
    /// </summary>
    public double Chi2Explained(FactorGraph dataset, IEstimate estimate, double chi2)
    {
        var unrounded = BoundedStep.From(dataset.Released(), estimate, [.. Bounds(dataset, estimate)]);
        var explained = chi2 - dataset.Chi2(unrounded);
        return explained > 0 ? explained : 0;
    }

    private IEnumerable<double> Bounds(FactorGraph dataset, IEstimate estimate)
    {
        // A rotation is twice the change in a quaternion, and up to four of its parts, all below 1, add to that.
        var rotationBound = 4 * BoundOn(0.5);
        var values = estimate.InSpace;
        var headings = dataset.IsSpatial ? [] : estimate.FromAbove.Poses;
        var ofPoses = values.Poses.SelectMany((pose, i) => OfPoint(pose.Position).Concat(OfOrientation(i)));
        return ofPoses.Concat(values.Landmarks.SelectMany(OfPoint));

        IEnumerable<double> OfOrientation(int pose) =>
            dataset.IsSpatial ? [rotationBound, rotationBound, rotationBound] : [BoundOn(headings[pose].Theta)];

        IEnumerable<double> OfPoint(Point3 point) =>
            Enumerable.Range(0, dataset.PointSize).Select(axis => BoundOn(point[axis]));
    }

    private static IEnumerable<double> CoordinatesOf(IEstimate estimate)
    {
        var points = estimate is Estimate planar
            ? planar.Poses.Select(pose => pose.Position).Concat(planar.Landmarks).Select(Point3.Of)
            : estimate.InSpace.Poses.Select(pose => pose.Position).Concat(estimate.InSpace.Landmarks);
        return points.SelectMany(point => new[] { point.X, point.Y, point.Z });
    }

    private static int ExponentOf(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    /// <summary>Of the shortest text that reads back as the number.</summary>
    private static int DigitsOf(double value)
    {
        var mantissa = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E')[0];
        return mantissa.Replace(".", "", StringComparison.Ordinal).Trim('0').Length;
    }
}
