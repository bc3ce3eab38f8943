using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>
/// One thing that front ends do to a graph: outliers of some kind, and then perhaps a change of form.
/// </summary>
/// <param name="Name">For the table.</param>
/// <param name="Kind">Of the outliers.</param>
/// <param name="Share">Of the outliers; 0 if nothing is false.</param>
/// <param name="Reshape">What is done to all measurements, true and false.</param>
internal sealed record Trouble(
    string Name, OutlierKind Kind, double Share, Func<FactorGraph, FactorGraph>? Reshape = null)
{
    public static Trouble[] All { get; } =
    [
        new("aliased", OutlierKind.Aliased, 1 / 6.0),
        new("displaced", OutlierKind.Displaced, 0.2),
        new("local", OutlierKind.Local, 1 / 3.0),
        new("slip", OutlierKind.Slip, 0.1),
        new("skid", OutlierKind.Skid, 0.1),
        new("tight", default, 0, graph => Scaled(graph, 1e3, 1e3)),
        new("tight-odometry", default, 0, graph => Scaled(graph, 100, 1)),
        new("repeated", default, 0, Repeated),
        new("window", default, 0, Windowed),
        new("sessions", OutlierKind.Sessions, 0.1),
        new("interleaved", OutlierKind.Sessions, 0.1, Interleaved),
        new("clean", default, 0),
        new("loose", default, 0, graph => Scaled(graph, 1e-3, 1e-3)),
        new("shuffled", default, 0, Shuffled),
        new("shuffled-10", OutlierKind.Independent, 0.1, Shuffled),
        new("independent-10", OutlierKind.Independent, 0.1),
        new("independent-30", OutlierKind.Independent, 0.3),
        new("independent-50", OutlierKind.Independent, 0.5),
        new("consistent-30", OutlierKind.Consistent, 0.3),
        new("frozen", OutlierKind.Independent, 0.1) { Failure = TrackingFailure.Frozen },
        new("spin", OutlierKind.Independent, 0.1) { Failure = TrackingFailure.Spin },
        new("halt", OutlierKind.Independent, 0.1) { TrueSteps = Manoeuvre.Halt },
        new("pirouette", OutlierKind.Independent, 0.1) { TrueSteps = Manoeuvre.Pirouette },
    ];

    /// <summary>What befalls odometry as well, if anything.</summary>
    public Func<FactorGraph, NoiseStream, TrackingFailure>? Failure { get; init; }

    /// <summary>What the robot does that only looks like such a failure, if anything.</summary>
    public Func<FactorGraph, NoiseStream, Manoeuvre>? TrueSteps { get; init; }

    /// <summary>
    /// A false step often cannot be told from its neighbours, so 1.5 times <c>auto</c>'s error is allowed too.
    /// </summary>
    public bool IsInOdometry => Kind is OutlierKind.Slip or OutlierKind.Skid;

    /// <summary>The graph that a solver gets, and the optimum of its true measurements.</summary>
    public (FactorGraph Graph, IEstimate Goal) Draw(IProblem problem, int run)
    {
        var cell = new Cell(problem.Description.Label, default) { Outliers = Share };
        var drawn = Outliers.Draw(problem, seed: 1, cell, run, Kind);
        var (graph, goal) = (drawn.Dataset, drawn.Truth!.Values.ArrangedFor(drawn.Dataset));
        if (!drawn.Truth.IsOptimum)
        {
            goal = LocalMinimum.Near(drawn.TrueMeasurements, goal, new()).Answer!;
        }

        var key = StreamKey.OfRun(seed: 1, cell.Map, cell.Levels, run).With(Name);
        if (Failure?.Invoke(drawn.TrueMeasurements, new(key)) is { } failure)
        {
            return (failure.In(graph), failure.GoalOf(drawn.TrueMeasurements, goal));
        }

        if (TrueSteps?.Invoke(graph, new(key)) is { } manoeuvre)
        {
            return (manoeuvre.In(graph), SolverCatalog.Optimum(manoeuvre.In(drawn.TrueMeasurements))!);
        }

        if (Reshape is null)
        {
            return (graph, goal);
        }

        graph = Reshape(graph);
        goal = goal.Renamed(graph.PoseIds, graph.LandmarkIds);

        // Building it again sorts it by its new ids.
        graph = Adding(graph, []);
        return (graph, Share == 0 ? SolverCatalog.Optimum(graph)! : goal);
    }

    private static FactorGraph Adding(FactorGraph graph, List<FalseClosure> edges) =>
        graph.WithOutliers(edges, [.. graph.Topology.Sightings.Select(seen => seen.Landmark)]).Graph;

    private static FactorGraph Scaled(FactorGraph graph, double steps, double others) => graph.Weighted(
    [
        .. new Route(graph.Topology).IsStep.Select(isStep => isStep ? steps : others),
        .. graph.Topology.Sightings.Select(_ => others),
    ]);

    private static FactorGraph Repeated(FactorGraph graph)
    {
        var edges = graph.Topology.PoseEdges;
        var steps = new Route(graph.Topology).StepAfter.Where(step => step != Route.None);
        return Adding(graph, [.. steps.Select(CopyOf)]);

        FalseClosure CopyOf(int step) => new(edges[step].From, edges[step].To, graph.MotionOf(step), step);
    }

    private static FactorGraph Windowed(FactorGraph graph)
    {
        var route = new Route(graph.Topology);
        var triples = route.Parts.SelectMany(part => part.Zip(part.Skip(1), part.Skip(2)));
        return Adding(graph, [.. triples.Select(Composed)]);

        FalseClosure Composed((int First, int Second, int Third) poses) =>
            new(poses.First, poses.Third, Step(poses.First).Compose(Step(poses.Second)), route.StepAfter[poses.First]);

        Pose3 Step(int pose) => graph.MotionFrom(route.StepAfter[pose], pose);
    }

    private static FactorGraph Interleaved(FactorGraph graph)
    {
        var route = new Route(graph.Topology);
        var ids = route.PlaceOf.Zip(route.PartOf, (place, part) => (VertexId)(route.Parts.Count * place + part));
        return graph.Renamed([.. ids], graph.LandmarkIds);
    }

    private static FactorGraph Shuffled(FactorGraph graph)
    {
        VertexId[] ids = [.. graph.PoseIds];
        new Random(graph.Topology.MeasurementCount).Shuffle(ids);
        return graph.Renamed([.. ids], graph.LandmarkIds);
    }
}
