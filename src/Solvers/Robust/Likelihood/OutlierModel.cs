namespace SlamBench.Solvers;

/// <summary>
/// The odds that a measurement is true. An inlier's innovation follows Student's t, since real front ends have long
/// tails. An outlier's is that between two random places of the map, so the map's size stands in for a threshold.
/// </summary>
internal sealed class OutlierModel
{
    /// <summary>With this many degrees of freedom, chi2 gives the scale of the noise to within a fifth.</summary>
    public const int EnoughFreedom = 60;

    /// <summary>The t's degrees of freedom where the innovation is all the measurement's own error.</summary>
    private const double OwnTails = 8;

    /// <summary>The same where it is all the graph's drift, which is a sum of many errors.</summary>
    private const double DriftTails = 24;

    /// <summary>Scales of the noise are tried from 2 to the minus this power up to 2 to this power.</summary>
    private const int WidestScalePower = 20;

    /// <summary>A straight or level route is taken to have this share of its variance across it, and 1 m².</summary>
    private const double LeastBreadth = 0.01;

    /// <summary>An error beyond either of these is gross.</summary>
    private const double GrossRadians = 1, GrossShareOfMap = 0.3;

    private readonly FactorGraph graph;
    private readonly double logArea, logTurns;

    public OutlierModel(FactorGraph graph, Estimate3 estimate)
    {
        this.graph = graph;
        Point3[] points = [.. estimate.Poses.Select(pose => pose.Position), .. estimate.Landmarks];
        var centre = points.Aggregate(default(Point3), (sum, point) => sum + 1.0 / points.Length * point);
        var betweenTwoPlaces = points.Aggregate(
            default(Matrix3),
            (sum, point) => sum + 2.0 / points.Length * Matrix3.Outer(point - centre, point - centre));
        var apart = betweenTwoPlaces.AsSymmetric.Plus(LeastBreadth * betweenTwoPlaces.Trace + 1);
        var determinant = graph.IsSpatial ? Matrix3.Of(apart).Determinant : apart.Position.Determinant;
        logArea = (graph.PointSize * Math.Log(Math.Tau) + Math.Log(determinant)) / 2;
        logTurns = Math.Log(graph.IsSpatial ? 8 * Math.PI * Math.PI : Math.Tau);
        MapSize = Math.Sqrt(betweenTwoPlaces.Trace);
    }

    /// <summary>The RMS distance between two places of the map.</summary>
    public double MapSize { get; }

    /// <summary>The scales that are tried where chi2 cannot give one.</summary>
    public static IEnumerable<double> Scales =>
        Enumerable.Range(-WidestScalePower, 2 * WidestScalePower + 1).Select(power => Math.Pow(2, power));

    /// <summary>The log of a weak prior for the stated noise. It counts only where there are very few loops.</summary>
    public static double LogPriorOf(double scale) => -Math.Abs(Math.Log(scale));

    /// <summary>The number of axes of a measurement's error.</summary>
    public int SizeOf(int index) => IsEdge(index) ? graph.PoseSize : graph.PointSize;

    /// <summary>Whether it is as wrong as a match between random places usually is.</summary>
    public bool IsGross(in Vector6 error) =>
        error.Turn.Length > GrossRadians || error.Shift.Length > GrossShareOfMap * MapSize;

    /// <summary>The log of the volume over which an outlier's error is spread.</summary>
    public double LogVolumeOf(int index) => IsEdge(index) ? logArea + logTurns : logArea;

    /// <summary>The log of how much likelier the innovation is if the measurement is true.</summary>
    /// <param name="innovation">Under the stated noise.</param>
    /// <param name="scale">The true variances as a multiple of the stated ones.</param>
    public double LogOdds(in Innovation innovation, double scale)
    {
        var size = SizeOf(innovation.Index);
        var ownShare = Math.Exp(-Math.Max(innovation.InformationGain, 0) / (2 * size));
        var tails = DriftTails + (OwnTails - DriftTails) * ownShare;
        var misfit = (tails + size) * Math.Log(1 + innovation.Distance / (scale * tails));
        var logSpread = innovation.LogSpread + size * Math.Log(Math.Tau * scale);

        // The t's constant over the Gaussian's, to first order.
        var constant = size * (size - 2) / (4 * tails);
        var asOutlier = Math.Max(-LogVolumeOf(innovation.Index), innovation.LogNearMiss);
        return -asOutlier - (logSpread + misfit) / 2 + constant;
    }

    /// <summary>
    /// The likeliest scale. While the inliers say little, the candidates count too, as an even mixture.
    /// </summary>
    public double ScaleOf(FitSummary fit, List<Innovation> candidates)
    {
        return fit.Freedom >= EnoughFreedom ? fit.NoiseScale : Scales.MaxBy(LogPosterior);

        double LogPosterior(double scale) =>
            candidates.Sum(candidate => Math.Log(1 + Math.Exp(LogOdds(candidate, scale))))
            - (fit.Chi2 / scale + fit.Freedom * Math.Log(scale)) / 2
            + LogPriorOf(scale);
    }

    private bool IsEdge(int index) => index < graph.Topology.PoseEdges.Length;
}
