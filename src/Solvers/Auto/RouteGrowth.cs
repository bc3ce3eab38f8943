using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// A seed that admits the measurements in stages along the robots' routes, as an online solver would. Only a short
/// stretch of uncorrected odometry joins at a time, so its drift is never large.
/// </summary>
internal sealed class RouteGrowth
{
    /// <summary>A stage need not converge. What it has not reached yet is held by the damping alone.</summary>
    private static readonly LmOptions Brief =
        LmOptions.Quick with { MaxIterations = 6, Tolerance = 1e-3, InitialDamping = 1e-6, RefitsPositions = false };

    private readonly FactorGraph graph;
    private readonly Route route;

    /// <summary>By pose, and by measurement: the stage at which it joins.</summary>
    private readonly int[] stageOfPose, stageOf;

    public RouteGrowth(FactorGraph graph, int stages)
    {
        this.graph = graph;
        route = new(graph.Topology);
        stageOfPose =
            [.. route.PlaceOf.Select((place, pose) => stages * place / route.Parts[route.PartOf[pose]].Count)];
        stageOf =
        [
            .. Enumerable.Range(0, graph.Topology.MeasurementCount).Select(index =>
                graph.Topology.VerticesOf(index).Max(vertex => vertex.IsPose ? stageOfPose[vertex.Index] : 0)),
        ];
    }

    public SolveResult From(IEstimate start)
    {
        var work = SolveResult.Of(SolveStatus.Converged, start);
        foreach (var stage in stageOf.Distinct().Order())
        {
            using var scope = Workspace.Open();
            bool[] hasJoined = [.. stageOf.Select(joins => joins <= stage)];
            var placed = BetterPlaced(work.Answer!, hasJoined);
            var descent = IRefiner.For(graph.Keeping(hasJoined), keepsBits: false).Minimize(placed, Brief);
            work = SolveResult.Of(SolveStatus.Converged, Carried(work.Answer!, descent.Answer ?? placed, stage))
                .After(descent)
                .After(work);
        }

        return work;
    }

    /// <summary>Early measurements leave a body's place open, so each stage may move it to a better one.</summary>
    private IEstimate BetterPlaced(IEstimate estimate, bool[] hasJoined)
    {
        var relativeCount = graph.Topology.EdgeAndSightingCount;
        var placer = graph.Keeping([.. hasJoined.Select((joined, index) => joined || index < relativeCount)])
            .PlacerAt(estimate);
        placer.Improve();
        return placer.Estimate;
    }

    /// <summary>Moves what has not joined yet along with the last pose that has.</summary>
    private IEstimate Carried(IEstimate before, IEstimate after, int stage)
    {
        var (old, found) = (before.InSpace, after.InSpace);
        Pose3[] poses = [.. found.Poses];
        foreach (var part in route.Parts)
        {
            var last = part.FindLast(pose => stageOfPose[pose] <= stage);
            var motion = poses[last].Compose(old.Poses[last].Inverse());
            foreach (var pose in part.Where(pose => stageOfPose[pose] > stage))
            {
                poses[pose] = motion.Compose(old.Poses[pose]);
            }
        }

        Point3[] landmarks = [.. found.Landmarks];
        var edgeCount = graph.Topology.PoseEdges.Length;
        foreach (var sightings in graph.Topology.Sightings.Index().GroupBy(sighting => sighting.Item.Landmark))
        {
            var (first, (pose, landmark)) = sightings.MinBy(sighting => stageOf[edgeCount + sighting.Index]);
            if (stageOfPose[pose] > stage)
            {
                landmarks[landmark] = poses[pose].ToWorld(graph.SightingAt(first).Position);
            }
        }

        return graph.Pinned(graph.Space.Project(new(found.PoseIds, [.. poses], found.LandmarkIds, [.. landmarks])));
    }
}
