namespace SlamBench.Results;

/// <summary>
/// The tracks of one run, thinned for drawing. Each is x₀, y₀, x₁, y₁ and so on; the truth is empty if there is none.
/// </summary>
internal sealed record RunTracks(double[] Truth, double[] Odometry, Dictionary<string, double[]> Solvers)
{
    private const int MostClosures = 2500;

    /// <summary>About how many poses of a track are kept, if it is short and smooth, and if not.</summary>
    private const int FewPoints = 500, ManyPoints = 5000;

    /// <summary>The two ends of each loop closure, as places in a solver's track.</summary>
    public int[] Closures { get; init; } = [];

    /// <summary>The same tracks seen from the side, as x₀, z₀ and so on; null if they are planar.</summary>
    public RunTracks? Elevation { get; init; }

    public static RunTracks Of(
        Topology topology,
        IEstimate? truth,
        IEstimate odometry,
        IEnumerable<(string Solver, IEstimate Estimate)> estimates)
    {
        var plan = Projected(topology, truth, odometry, estimates, position => position.Y);
        return odometry is Estimate3
            ? plan with { Elevation = Projected(topology, truth, odometry, estimates, position => position.Z) }
            : plan;
    }

    public RunTracks Only(string solver) => this with
    {
        Solvers = Solvers.Where(track => track.Key == solver).ToDictionary(),
        Elevation = Elevation?.Only(solver),
    };

    /// <summary>With the tracks of other solvers that were saved earlier.</summary>
    public RunTracks With(RunTracks? earlier) => this with
    {
        Solvers = Solvers.UnionBy(earlier?.Solvers ?? [], track => track.Key).ToDictionary(),
        Elevation = Elevation?.With(earlier?.Elevation),
    };

    private static RunTracks Projected(
        Topology topology,
        IEstimate? truth,
        IEstimate odometry,
        IEnumerable<(string Solver, IEstimate Estimate)> estimates,
        Func<Point3, double> upward)
    {
        // A simulated route is smooth. One with loop closures is a recorded one, which turns sharply.
        EdgeEnds[] closures = [.. topology.PoseEdges.Where(edge => !edge.JoinsSuccessivePoses)];
        var mostPoints = closures.Length > 0 || topology.PoseCount > ManyPoints ? ManyPoints : FewPoints;
        var stride = (topology.PoseCount - 1) / mostPoints + 1;
        var closureStride = closures.Length / MostClosures + 1;
        var drawn = closures.Where((_, i) => i % closureStride == 0);
        return new(
            truth is null ? [] : Thin(truth),
            Thin(odometry),
            estimates.ToDictionary(one => one.Solver, one => Thin(one.Estimate)))
        {
            Closures = [.. drawn.SelectMany(edge => new[] { edge.From / stride, edge.To / stride })],
        };

        double[] Thin(IEstimate estimate)
        {
            var last = estimate.PoseIds.Length - 1;
            var kept = estimate.InSpace.Poses.Where((_, i) => i % stride == 0 || i == last);
            return [.. kept.SelectMany(pose => ToNearestCentimetre(pose.Position))];
        }

        double[] ToNearestCentimetre(Point3 position) => [Math.Round(position.X, 2), Math.Round(upward(position), 2)];
    }
}
