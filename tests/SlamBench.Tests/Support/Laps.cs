using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>
/// Laps of a circle of radius 10 m, as a list of edges that a test can change. The noise is 1 cm and 5 mrad on each
/// axis, and is stated truly. Poses are named by their place along the route, whatever their ids.
/// </summary>
internal sealed class Laps
{
    public const int PerLap = 60;

    private readonly Random random;
    private readonly bool inSpace;
    private readonly double noise;

    /// <param name="inSpace">Whether the graph and its noise are 3D.</param>
    /// <param name="seed">Of the noise.</param>
    /// <param name="closedEvery">One pose in so many is joined to the same place a lap later.</param>
    /// <param name="laps">How many there are.</param>
    /// <param name="noise">A multiple of the usual deviations.</param>
    public Laps(bool inSpace, int seed = 1, int closedEvery = 2, int laps = 3, double noise = 1)
    {
        random = new(seed);
        this.inSpace = inSpace;
        this.noise = noise;
        PoseCount = laps * PerLap;
        for (var pose = 0; pose + 1 < PoseCount; pose++)
        {
            Add(pose, pose + 1);
            if (pose % closedEvery == 0 && pose + PerLap < PoseCount)
            {
                Add(pose, pose + PerLap);
            }
        }
    }

    public static BuiltInSolver Auto => (BuiltInSolver)SolverCatalog.Find(SolverCatalog.Auto).Planar!;

    public static PlainSolvers Plain => new(Auto, Auto, Auto);

    public int PoseCount { get; }

    public List<(int From, int To, Pose3 Motion)> Edges { get; } = [];

    public List<(int Pose, int Landmark, Point3 Position)> Sightings { get; } = [];

    /// <summary>Position priors, each stated to within 10 cm.</summary>
    public List<(int Pose, Point3 Position)> Fixes { get; } = [];

    public Func<int, int> IdOf { get; set; } = pose => pose;

    /// <summary>The stated information as a multiple of the true one.</summary>
    public double Information { get; set; } = 1;

    /// <summary>A further multiple, for odometry alone.</summary>
    public double OdometryInformation { get; set; } = 1;

    /// <summary>A further multiple, for the turns alone.</summary>
    public double TurnInformation { get; set; } = 1;

    public FactorGraph Graph
    {
        get
        {
            var (planar, spatial) = (new DatasetBuilder(), new DatasetBuilder3());
            var shift = 1e4 * Information / (noise * noise);
            var turn = 4e4 * Information * TurnInformation / (noise * noise);

            // In space the information is of half angles.
            var all = new Symmetric6x6(
                Symmetric3x3.Diagonal(shift, shift, shift), Symmetric3x3.Diagonal(4 * turn, 4 * turn, 4 * turn));
            foreach (var (from, to, motion) in Edges)
            {
                var weight = to == from + 1 ? OdometryInformation : 1;
                var inPlane = Symmetric3x3.Diagonal(shift, shift, turn);
                planar.AddPoseEdge(IdOf(from), IdOf(to), motion.FromAbove, inPlane.Scaled(weight));
                spatial.AddPoseEdge(IdOf(from), IdOf(to), motion, all.Scaled(weight));
            }

            foreach (var (pose, landmark, seen) in Sightings)
            {
                var inPlane = new RelativePosition(new(seen.X, seen.Y), new(shift, 0, shift));
                planar.AddSighting(IdOf(pose), landmark, inPlane);
                spatial.AddSighting(IdOf(pose), landmark, seen, Symmetric3x3.Diagonal(shift, shift, shift));
            }

            foreach (var (pose, position) in Fixes)
            {
                var weight = 100 * Information;
                planar.AddPositionPrior(IdOf(pose), new(position.X, position.Y), new(weight, 0, weight));
                spatial.AddPositionPrior(IdOf(pose), position, Symmetric3x3.Diagonal(weight, weight, weight));
            }

            return inSpace ? spatial.Build().Graph : planar.Build().Graph;
        }
    }

    public static Pose3 Shift(double x, double y = 0) => new(new(x, y, 0), Rotation3.Identity);

    public static Pose3 Turn(double radians) => new(default, Rotation3.About(new(0, 0, radians)));

    public static Pose3 At(int pose) => Turn(Math.Tau * pose / PerLap).Compose(Shift(0, -10));

    /// <summary>A shift along the world's x axis, as a pose sees it.</summary>
    public static Pose3 AlongX(double metres, int pose) => At(pose).Between(Shift(metres).Compose(At(pose)));

    /// <summary>The ids that a pose edge joins.</summary>
    public static (int From, int To) IdsOf(FactorGraph graph, int edge)
    {
        var (from, to) = graph.Topology.PoseEdges[edge];
        return ((int)graph.PoseIds[from].Number, (int)graph.PoseIds[to].Number);
    }

    /// <summary>The ids of the edges that are not kept, in order.</summary>
    public static (int, int)[] RejectedBy(Selection selection, FactorGraph graph) =>
        [.. selection.IsKept.Index().Where(one => !one.Item).Select(one => IdsOf(graph, one.Index)).Order()];

    /// <summary>A search in which one solver, <c>auto</c> by default, does all the solves from no guess.</summary>
    public static HypothesisSearch SearchOf(DoubtedGraph doubted, BuiltInSolver? plain = null, Selection? start = null)
    {
        plain ??= Auto;
        return new(doubted, new(plain, plain, plain)) { Start = start };
    }

    /// <summary>Adds an edge, which is false if it claims to reach the place of another pose.</summary>
    public Laps Add(int from, int to, int? seemsTo = null)
    {
        var (shift, turn) = (Worlds3.Draw(random, 0.01 * noise), Worlds3.Draw(random, 0.005 * noise));
        var error = inSpace ? new(shift, Rotation3.About(turn)) : Shift(shift.X, shift.Y).Compose(Turn(turn.Z));
        Edges.Add((from, to, At(from).Between(At(seemsTo ?? to)).Compose(error)));
        return this;
    }

    /// <summary>Adds a landmark beside the middle of so many poses, and a sighting from each.</summary>
    public Laps AddLandmark(int firstPose, int poseCount)
    {
        var id = 1000 + Sightings.DistinctBy(seen => seen.Landmark).Count();
        var place = At(firstPose + poseCount / 2).Compose(Shift(id % 5 - 2, id % 2 == 0 ? 3 : -3));
        foreach (var pose in Enumerable.Range(firstPose, poseCount))
        {
            Sightings.Add((pose, id, At(pose).Between(place).Position + Worlds3.Draw(random, 0.01 * noise)));
        }

        return this;
    }

    /// <summary>Adds a true fix at each of those poses.</summary>
    public Laps AddFixes(params IEnumerable<int> poses)
    {
        Fixes.AddRange(poses.Select(pose => (pose, At(pose).Position + Worlds3.Draw(random, 0.1))));
        return this;
    }

    /// <summary>Adds false closures that claim two random poses, 21 to 39 apart, to be at one place.</summary>
    public (int, int)[] AddFalse(int count)
    {
        for (var added = 0; added < count; added++)
        {
            var from = random.Next(PoseCount - 40);
            Add(from, from + random.Next(21, 40), seemsTo: from);
        }

        return [.. Edges.TakeLast(count).Select(edge => (edge.From, edge.To)).Order()];
    }

    public Pose3 MotionOf(int from, int to) => Edges.First(edge => (edge.From, edge.To) == (from, to)).Motion;

    public Laps Corrupt(int from, int to, Pose3 error)
    {
        var index = Edges.FindIndex(edge => (edge.From, edge.To) == (from, to));
        Edges[index] = (from, to, Edges[index].Motion.Compose(error));
        return this;
    }

    /// <summary>Moves each pose in its own frame, so that the route changes and every edge stays true.</summary>
    public Laps Moved(Func<int, Pose3> by)
    {
        for (var i = 0; i < Edges.Count; i++)
        {
            var (from, to, motion) = Edges[i];
            Edges[i] = (from, to, by(from).Inverse().Compose(motion).Compose(by(to)));
        }

        return this;
    }

    /// <summary>Adds closures that agree, which take a stretch of the route for another.</summary>
    public (int, int)[] AddLookAlike(int from, int to, int count)
    {
        Enumerable.Range(0, count).ToList().ForEach(i => Add(from + i, to + i, seemsTo: from + i));
        return [.. Edges.TakeLast(count).Select(edge => (edge.From, edge.To))];
    }

    /// <summary>Shifts those closures by so many metres, each in another direction.</summary>
    public (int, int)[] Displace(IEnumerable<int> froms, double metres)
    {
        (int From, int To)[] ids = [.. froms.Select(from => (from, from + PerLap))];
        foreach (var (i, (from, to)) in ids.Index())
        {
            Corrupt(from, to, Turn(2 * i).Compose(Shift(metres)).Compose(Turn(-2 * i)));
        }

        return ids;
    }

    /// <summary>Shifts those closures by so many metres, all in one direction, so that they still agree.</summary>
    public (int, int)[] DisplaceAlike(IEnumerable<int> froms, double metres)
    {
        (int From, int To)[] ids = [.. froms.Select(from => (from, from + PerLap))];
        Array.ForEach(ids, one => Corrupt(one.From, one.To, AlongX(metres, one.To)));
        return ids;
    }

    /// <summary>Writes those edges from their other end.</summary>
    public Laps Reversed(Func<int, int, bool> isReversed)
    {
        foreach (var (i, (from, to, motion)) in Edges.Index().ToList())
        {
            Edges[i] = isReversed(from, to) ? (to, from, motion.Inverse()) : Edges[i];
        }

        return this;
    }

    public Laps Without(Func<int, int, bool> isRemoved)
    {
        Edges.RemoveAll(edge => isRemoved(edge.From, edge.To));
        return this;
    }

    /// <summary>A hypothesis that rejects the edges between those ids, at its minimum.</summary>
    public Selection Rejecting(params (int, int)[] ids)
    {
        using var scope = Workspace.Open();
        var doubted = new DoubtedGraph(Graph, Trust.Default);
        bool[] isKept = [.. doubted.Indices.Select(index => !ids.Contains(IdsOf(doubted.Graph, index)))];
        return Fit.Of(doubted, new(isKept, SolverCatalog.Optimum(doubted.Graph.Keeping(isKept))!))!.Settled;
    }

    /// <summary>The search's best choice from the plain optimum, and how often it solved from no guess.</summary>
    public (Selection Choice, int Solves) Search()
    {
        var solves = 0;
        var watched = new RefiningSolver("watched", refiner =>
        {
            solves++;
            return Auto.SolveAlone(refiner.Dataset);
        });
        var ranked = SearchOf(new(Graph, Trust.Default), watched).Run(Rejecting().Estimate, false);
        return (ranked[0].Selection, solves);
    }

    /// <summary>What <c>robust</c> makes of it, with the ids of the rejected edges in order.</summary>
    public (SolveResult Result, (int, int)[] Rejected) Solve(Trust trust = Trust.Default)
    {
        var graph = Graph;
        var result = SolverCatalog.Find(SolverCatalog.Robust, trust: trust).Solve(graph);
        return (result, [.. result.Rejected!.Select(index => IdsOf(graph, index)).Order()]);
    }
}
