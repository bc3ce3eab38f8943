namespace SlamBench.Optimization;

/// <summary>
/// Lets a seed start any graph, although it knows no ranges or bearings, and in space no priors or planes either.
/// </summary>
internal static class Seeding
{
    /// <summary>Whether the graph has measurements that the seeds do not know.</summary>
    public static bool IsNeededFor(FactorGraph graph) =>
        graph.IsSpatial ? !graph.Others.IsEmpty : graph.Topology.LooseLinks.Any();

    /// <summary>The seed of the parts that pose edges and sightings hold together, placed by all the rest.</summary>
    public static SolveResult Of(IRefiner refiner, Func<IRefiner, SolveResult> seed)
    {
        if (refiner.Dataset.Topology.LooseLinks.Any())
        {
            return Bodies.Solve(refiner.Dataset, body => Of(IRefiner.For(body), seed));
        }

        var anchoring = refiner is Refiner3 spatial ? new Anchoring(spatial.Dataset) : null;
        if (anchoring is null || anchoring.Anchored.Graph == refiner.Dataset)
        {
            return seed(refiner);
        }

        var own = seed(new Refiner3(anchoring.Anchored));
        return own.Estimate3 is { } estimate ? own with { Estimate3 = anchoring.InWorld(estimate) } : own;
    }

    /// <summary>From the complex relaxation in the plane, and the chordal one in space.</summary>
    public static SolveResult Relaxed(IRefiner refiner) =>
        Of(refiner, part => part is Refiner3 spatial ? ChordalSeed.Of(spatial) : EigenvectorSeed.Of((Refiner)part));
}
