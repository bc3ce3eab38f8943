namespace SlamBench.Model;

/// <summary>
/// A plane that poses observe, such as the floor. It is no part of an estimate: one that is not fixed lies wherever it
/// fits the estimate's poses best.
/// </summary>
/// <param name="Id">The user's.</param>
/// <param name="Fixed">Where it is held; null if it is free.</param>
internal readonly record struct PlaneVertex(VertexId Id, Plane? Fixed)
{
    private const int MostSteps = 20;

    /// <summary>Each plane of a graph, given its poses.</summary>
    public static Plane[] Fit(FactorGraph graph, ReadOnlySpan<Pose3> poses)
    {
        var vertices = graph.Topology.Planes;
        var planes = new Plane[vertices.Length];
        var sightings = graph.Others.Where(other => other.Kind == PlaneSighting.Kind)
            .ToLookup(other => other.Vertices[1].Index);
        foreach (var (index, vertex) in vertices.Index())
        {
            var seen = sightings[index].ToList();
            planes[index] = vertex.Fixed
                ?? (seen is [var first, ..] ? PlaneSighting.InWorld(first, poses[first.First]) : default);
            if (vertex.Fixed is null)
            {
                Refine(new(poses, []) { Planes = planes }, ref planes[index], seen);
            }
        }

        return planes;
    }

    /// <summary>Gauss-Newton on one of the planes.</summary>
    private static void Refine(VertexValues<Pose3, Point3> at, ref Plane plane, List<Measurement> sightings)
    {
        var previous = (Plane: plane, Cost: double.PositiveInfinity);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var problem = new SmallLeastSquares(size: 3);
            foreach (var sighting in sightings)
            {
                problem.Add(sighting, at, vertex: 1);
            }

            if (!(problem.Cost < previous.Cost) || problem.Step(damping: 0) is not { } step)
            {
                break;
            }

            previous = (plane, problem.Cost);
            plane = plane.MovedBy(Point3.Of(step));
        }

        plane = previous.Plane;
    }
}
