using ScottPlot;

namespace SlamBench.Reports.Charts;

/// <summary>The 95% ellipses of a sample of an estimate's vertices, shrunk if they would not fit its map.</summary>
internal sealed class Ellipses
{
    private const int MostOfPoses = 40;
    private const int MostOfLandmarks = 400;
    private const int Sides = 36;

    /// <summary>The longest radius that is drawn, as a share of the map's extent.</summary>
    private const double MostShareOfMap = 0.25;

    /// <summary>In standard deviations: what holds 95% of a planar Gaussian.</summary>
    private static readonly double Radius = Math.Sqrt(-2 * Math.Log(0.05));

    private readonly List<(Series Series, Point3 Centre, Symmetric3x3 Covariance)> sample;

    public Ellipses(Estimate3 estimate, IMarginals covariances)
    {
        var poses = View.Thin([.. Enumerable.Range(0, estimate.Poses.Length)], MostOfPoses);
        var landmarks = View.Thin([.. Enumerable.Range(0, estimate.Landmarks.Length)], MostOfLandmarks);
        Symmetric3x3[] marginals =
            [.. poses.Select(covariances.OfPosition), .. landmarks.Select(covariances.OfLandmark)];
        Shrinkage = ShrinkageOf(estimate, marginals);

        var size = Shrinkage > 1 ? Invariant($", at 1/{Shrinkage} size") : "";
        var poseLabel = $"95% ellipses of {Some(poses, estimate.Poses.Length)}poses{size}";
        var landmarkLabel = $"of {Some(landmarks, estimate.Landmarks.Length)}landmarks";
        var ofPoses = new Series(poseLabel, Color.FromHex("#56B4E9")) { Width = 0.8f };
        var ofLandmarks = new Series(landmarkLabel, Color.FromHex("#F0C566")) { Width = 0.6f };
        sample =
        [
            .. poses.Select(i => (ofPoses, estimate.Poses[i].Position, covariances.OfPosition(i))),
            .. landmarks.Select(i => (ofLandmarks, estimate.Landmarks[i], covariances.OfLandmark(i))),
        ];

        static string Some(int[] drawn, int all) => drawn.Length < all ? "some " : "";
    }

    /// <summary>How many times smaller than they are the ellipses are drawn.</summary>
    public double Shrinkage { get; }

    public IEnumerable<(Series Series, Point2[] Points)> In(View view) =>
        sample.Select(vertex => (vertex.Series, Outline(view.Of(vertex.Centre), view.Of(vertex.Covariance))));

    /// <summary>A round number. The median decides, lest one loose landmark shrink all the rest to dots.</summary>
    private static double ShrinkageOf(Estimate3 estimate, Symmetric3x3[] covariances)
    {
        var points = estimate.Poses.Select(pose => pose.Position).Concat(estimate.Landmarks).ToList();
        var extent = Enumerable.Range(0, 3)
            .Max(axis => points.Max(point => point[axis]) - points.Min(point => point[axis]));
        var radii = covariances.Select(covariance => Radius * Math.Sqrt(covariance.Trace)).Order().ToList();
        var needed = radii[radii.Count / 2] / (MostShareOfMap * Math.Max(extent, 1));
        if (!(needed > 1))
        {
            return 1;
        }

        var decade = Math.Pow(10, Math.Floor(Math.Log10(needed)));
        return decade * ((double[])[2, 5, 10]).First(multiple => multiple * decade >= needed);
    }

    private Point2[] Outline(Point2 centre, Symmetric2x2 covariance)
    {
        var axis = Rotation2.FromAngle(Math.Atan2(2 * covariance.XY, covariance.XX - covariance.YY) / 2);
        var major = HalfLength(axis.Direction);
        var minor = HalfLength(axis.Direction.Perpendicular);
        var turns = Enumerable.Range(0, Sides + 1).Select(i => Rotation2.FromAngle(Math.Tau * i / Sides));
        return [.. turns.Select(turn => centre + axis * new Point2(major * turn.Cos, minor * turn.Sin))];

        double HalfLength(Point2 direction) =>
            Radius / Shrinkage * Math.Sqrt(Math.Max(covariance.Quadratic(direction), 0));
    }
}
