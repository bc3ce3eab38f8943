namespace SlamBench.Formats;

/// <summary>What a user should know of a graph as a whole.</summary>
internal static class GraphWarnings
{
    public static IEnumerable<string> Of(FactorGraph graph)
    {
        if (graph.Repeats is > 0 and var repeats)
        {
            yield return FormattableString.Invariant($"{repeats} measurements repeat another exactly; ")
                + "each copy counts as a measurement of its own, as in g2o";
        }

        foreach (var (vertex, _, directions) in graph.Held)
        {
            if (directions is not null)
            {
                var pose = graph.Topology.IdOf(vertex);
                yield return "the priors and fixed landmarks leave the frame partly free, "
                    + $"so {HeldPart(graph, directions)} of pose {pose} is held at its given value";
            }
        }

        if (Hinges.FirstIn(graph) is var (first, count))
        {
            var landmarks = count == 1 ? "one landmark" : "two landmarks";
            yield return $"only {landmarks} and no pose edge join pose {graph.PoseIds[first]} to the rest, "
                + "so its part of the graph can turn freely, and any estimate of that part is arbitrary";
        }
    }

    private static string HeldPart(FactorGraph graph, SymmetricMatrix directions)
    {
        // The trace of a projection counts its directions.
        var shifts = (int)Math.Round(directions.TraceOf(0, graph.PointSize));
        var turns = (int)Math.Round(directions.TraceOf(graph.PointSize, graph.PoseSize));
        return (shifts, turns) switch
        {
            (1, 0) when graph.IsSpatial && directions[2, 2] > 0.99 => "the height",
            (_, 0) => shifts == graph.PointSize ? "the position" : "part of the position",
            (0, _) when !graph.IsSpatial => "the heading",
            (0, 3) => "the orientation",
            (0, _) => "part of the orientation",
            _ => "part of the position and orientation",
        };
    }
}
