namespace SlamBench.Solvers;

/// <summary>
/// The odds that a measurement is true. A true one's innovation follows Student's t, since real front ends have long tails.
/// A false one's is that between two places of the map taken at random, so the map's size takes the place of a threshold.
/// </summary>
internal sealed class OutlierModel
{
    /// <summary>
    /// The t's degrees of freedom where the innovation is all the measurement's own error, and where it is all the graph's drift,
    /// which is a sum of many errors.
    /// </summary>
    private const double OwnTails = 8, DriftTails = 24;

    /// <summary>With this many degrees of freedom, the graph's own chi2 gives the scale of the noise to within a fifth.</summary>
    private const int EnoughFreedom = 60;

    private const double LeastScale = 1e-8;

    private readonly int edgeCount;
    private readonly (int Size, double LogRoom) ofEdge, ofSighting;

    public OutlierModel(FactorGraph dataset, Estimate3 estimate)
    {
        var centre = estimate.Poses.Aggregate(default(Point3), (sum, pose) => sum + 1.0 / estimate.Poses.Length * pose.Position);
        var spread = estimate.Poses.Select(pose => pose.Position).Concat(estimate.Landmarks).Aggregate(
            default(Matrix3), (sum, point) => sum + 2.0 / (dataset.PoseCount + dataset.LandmarkCount) * Matrix3.Outer(point - centre, point - centre));

        // A straight or level route still has some breadth.
        var apart = spread.AsSymmetric.Plus(0.01 * spread.Trace + 1);
        var logRoom = (dataset.PointSize * Math.Log(Math.Tau) + Math.Log(Matrix3.Of(dataset.IsSpatial ? apart : apart with { TT = 1 }).Determinant)) / 2;
        var logTurns = Math.Log(dataset.IsSpatial ? 8 * Math.PI * Math.PI : Math.Tau);
        edgeCount = dataset.Topology.PoseEdges.Length;
        (ofEdge, ofSighting) = ((dataset.PoseSize, logRoom + logTurns), (dataset.PointSize, logRoom));
    }

    /// <summary>The true variances as a multiple of the stated ones.</summary>
    public double NoiseScale { get; private set; } = 1;

    public int SizeOf(int index) => (index < edgeCount ? ofEdge : ofSighting).Size;

    /// <summary>The log of how much likelier the innovation is if the measurement is true.</summary>
    public double Evidence(in Innovation innovation) => Evidence(innovation, NoiseScale);

    /// <summary>What a Gaussian measurement adds to the log evidence of a whole graph, besides its chi2 and its share of the factor.</summary>
    public double Reward(int index, double logNoise)
    {
        var (size, logRoom) = index < edgeCount ? ofEdge : ofSighting;
        return logRoom - (size * Math.Log(Math.Tau) + logNoise) / 2;
    }

    /// <summary>The likeliest scale, given the graph so far and, while that says little, the candidates as an even mixture of true and false.</summary>
    public void FitScale(double chi2, int freedom, List<Innovation> candidates) => NoiseScale = freedom >= EnoughFreedom
        ? Math.Max(chi2 / freedom, LeastScale)
        : Enumerable.Range(-20, 27).Select(power => Math.Pow(2, power)).MaxBy(scale =>
            candidates.Sum(candidate => Math.Log(1 + Math.Exp(Evidence(candidate, scale))))
            - (chi2 / scale + freedom * Math.Log(scale)) / 2
            - Math.Abs(Math.Log(scale)));

    private double Evidence(in Innovation innovation, double scale)
    {
        var (size, logRoom) = innovation.Index < edgeCount ? ofEdge : ofSighting;
        var tails = DriftTails + (OwnTails - DriftTails) * Math.Exp(-Math.Max(innovation.Novelty, 0) / (2 * size));

        // The last term is the t's constant over the Gaussian's, to first order.
        var misfit = (tails + size) * Math.Log(1 + innovation.Distance / (scale * tails));
        return logRoom - (innovation.LogSpread + size * Math.Log(Math.Tau * scale) + misfit) / 2 + size * (size - 2) / (4 * tails);
    }
}
