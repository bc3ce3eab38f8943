namespace SlamBench.Model;

/// <summary>
/// Lets a method that knows no ranges or bearings give an estimate of a graph that has them. A body is a part that pose
/// edges and sightings hold together, or a landmark that is never sighted.
/// </summary>
internal static class Bodies
{
    /// <summary><see cref="Assemble"/> with a solver. Its work is summed, and it fails if any body does.</summary>
    public static SolveResult Solve(FactorGraph graph, Func<FactorGraph, SolveResult> solve)
    {
        var work = new SolveResult(SolveStatus.Converged, null);
        SolveResult? failure = null;
        var estimate = graph.BodyByBody(body =>
        {
            var own = solve(body);
            work = own.After(work);
            failure ??= own.Answer is null ? own : null;
            return own.Answer ?? body.DeadReckoning();
        });
        return failure ?? SolveResult.Of(SolveStatus.Converged, estimate).After(work);
    }

    /// <summary>
    /// Solves each body by itself, with its own priors and fixed vertices, and then moves it rigidly to where the
    /// ranges and bearings put it.
    /// </summary>
    public static IEstimate Assemble<TPose, TPoint, TEdge, TSighting>(
        FactorGraph<TPose, TPoint, TEdge, TSighting> graph, Func<FactorGraph, IEstimate> method)
        where TPose : struct
        where TPoint : struct
        where TEdge : struct, IPoseEdge<TEdge, TPose>
        where TSighting : struct, ISighting<TSighting, TPose, TPoint>
    {
        var (space, parts) = (graph.Space, graph.Parts);
        var bodies = new Pieces(graph.Topology, areRigid: true);
        TPose[] poses = [.. graph.PoseIds.Select(_ => space.Identity)];
        var landmarks = new TPoint[graph.LandmarkCount];
        var edges = parts.PoseEdges.ToLookup(edge => bodies.OfPose(edge.Observer));
        var sightings = parts.Sightings.ToLookup(sighting => bodies.OfPose(sighting.Observer));
        var priors =
            parts.Others.Where(other => other.Vertices.Length == 1).ToLookup(one => bodies.Of(one.Vertices[0]));

        // Under their indices as ids, the vertices of a body's estimate name their own places.
        var numbered = new GraphParts<TPose, TPoint, TEdge, TSighting>(
            [.. graph.PoseIds.Select((_, index) => (VertexId)index)],
            [.. graph.LandmarkIds.Select((_, index) => (VertexId)index)]);
        foreach (var body in Enumerable.Range(0, bodies.Count).Where(body => edges[body].Any() || sightings[body].Any()))
        {
            var builder = graph.BuilderOf(numbered with
            {
                PoseEdges = [.. edges[body]],
                Sightings = [.. sightings[body]],
                Others = [.. priors[body]],
                FixedPoses = [.. parts.FixedPoses.Where(pose => bodies.OfPose(pose.Index) == body)],
                FixedLandmarks = [.. parts.FixedLandmarks.Where(held => bodies.OfLandmark(held.Index) == body)],
            });
            var own = (IEstimate<TPose, TPoint>)method(builder.Build(_ => space.Identity));
            Store(own.PoseIds, own.Poses, poses);
            Store(own.LandmarkIds, own.Landmarks, landmarks);
        }

        graph.Pin(poses, landmarks);
        var placer = graph.PlacerAt(space.EstimateOf(graph.PoseIds, [.. poses], graph.LandmarkIds, [.. landmarks]));
        placer.PlaceAll();
        return placer.Estimate;

        static void Store<T>(IEnumerable<VertexId> ids, IEnumerable<T> values, T[] all)
        {
            foreach (var (id, value) in ids.Zip(values))
            {
                all[(int)id.Number] = value;
            }
        }
    }
}
