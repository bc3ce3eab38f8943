namespace SlamBench.Model;

/// <summary>A place that a body could move to.</summary>
/// <param name="Body">Which.</param>
/// <param name="Motion">The rigid motion that takes it there.</param>
/// <param name="Cost">There, of a sample of the measurements that join it to the rest.</param>
/// <param name="CostWhereItIs">Of the same sample, at the nearest minimum to where it is now.</param>
internal sealed record Placing(int Body, Pose3 Motion, double Cost, double CostWhereItIs);

/// <summary>
/// Moves the <see cref="Bodies"/> of an estimate rigidly. One body has so few unknowns that descents from many starts
/// find its best place, whatever mirror images and local minima its ranges and bearings allow.
/// </summary>
internal abstract class BodyPlacer
{
    /// <summary>Of the measurements at one body, no more than about so many are used, evenly spread.</summary>
    private const int SampleSize = 48;

    private const int StartsPerUnknown = 6;

    /// <summary>Two places differ if they are this share of the measurements' length apart.</summary>
    private const double Distinct = 0.05;

    /// <summary>A body leaves its own minimum only for one with less than this share of the cost.</summary>
    private const double ClearlyBetter = 0.9;

    private readonly FactorGraph graph;
    private readonly Pieces bodies;
    private readonly ILookup<int, Vertex> members;

    /// <summary>By body: its priors, and what joins it to another.</summary>
    private readonly ILookup<int, Measurement> touching;

    protected BodyPlacer(FactorGraph graph)
    {
        this.graph = graph;
        bodies = new(graph.Topology, areRigid: true);
        members = Enumerable.Range(0, graph.PoseCount + graph.LandmarkCount).Select(graph.Topology.VertexAt)
            .ToLookup(bodies.Of);
        touching = (
            from measurement in graph.OthersAndHolds
            where !measurement.Vertices[^1].IsPlane
            let ends = measurement.Vertices.Select(bodies.Of).ToArray()
            where ends is not [var first, var second] || first != second
            from body in ends
            select (body, measurement)).ToLookup(one => one.body, one => one.measurement);
        var anchored = graph.Held.Where(held => held.Directions is null).Select(held => bodies.Of(held.Vertex));
        Movable = [.. Enumerable.Range(0, bodies.Count).Except(anchored)];
    }

    /// <summary>The bodies that have no fixed vertex.</summary>
    public List<int> Movable { get; }

    /// <summary>As the bodies now lie.</summary>
    public abstract IEstimate Estimate { get; }

    public Vertex FirstOf(int body) => members[body].First();

    /// <summary>
    /// Places each movable body against those before it: first the landmarks that have enough measurements, then the
    /// body that has most, and so on.
    /// </summary>
    public void PlaceAll()
    {
        var waiting = Movable.ToHashSet();
        while (waiting.Count > 0)
        {
            var usable = waiting.Order().ToDictionary(body => body, UsableAt);
            var ready = usable.Where(one => !FirstOf(one.Key).IsPose && one.Value.Count > graph.PointSize).ToList();
            foreach (var (body, measurements) in ready.Count > 0 ? ready : [usable.MaxBy(one => one.Value.Count)])
            {
                if (measurements.Count > 0)
                {
                    Move(body, FitOf(body, measurements).Minima().MinBy(one => one.Cost).Motion);
                }

                waiting.Remove(body);
            }
        }

        List<Measurement> UsableAt(int body) => [.. touching[body].Where(measurement => IsUsable(measurement, body))];

        bool IsUsable(Measurement measurement, int body) =>
            measurement.Vertices.Select(bodies.Of).All(end => end == body || !waiting.Contains(end));
    }

    /// <summary>Moves each body in turn to the best place that there is for it, with all others still.</summary>
    public void Improve()
    {
        foreach (var body in Movable.Where(touching.Contains))
        {
            var minima = FitOf(body, touching[body]).Minima().ToList();
            var best = minima.MinBy(one => one.Cost);
            Move(body, (best.Cost < ClearlyBetter * minima[^1].Cost ? best : minima[^1]).Motion);
        }
    }

    /// <summary>
    /// The best place for a body that differs from its own, with all others still; null if there is none.
    /// </summary>
    public Placing? Alternative(int body)
    {
        if (!touching[body].Any(measurement => measurement.Vertices.Length > 1))
        {
            return null;
        }

        var fit = FitOf(body, [.. touching[body]]);
        var here = fit.Descend(Pose3.Identity);
        var others = fit.Minima().Where(one => fit.Apart(one.Motion, here.Motion) > Distinct * fit.Reach);
        return others.Select(one => new Placing(body, one.Motion, one.Cost, here.Cost)).MinBy(one => one.Cost);
    }

    /// <summary>Whether a body lies elsewhere in another estimate, as seen from what it is measured against.</summary>
    public bool Differs(int body, IEstimate other)
    {
        var links = touching[body].Where(link => link.Vertices.Length > 1).ToList();
        var (here, there) = (Estimate, other);
        var pairs = links.SelectMany(link => link.Vertices).Distinct()
            .Select(vertex => (From: here.ValueOf(vertex).Position, To: there.ValueOf(vertex).Position))
            .ToList();
        var motion = graph.IsSpatial
            ? RigidFit.Of(pairs)
            : Pose3.Of(RigidFit.Of(pairs.ConvertAll(pair => (pair.From.XY, pair.To.XY))));
        return pairs.Max(pair => (motion.ToWorld(pair.From) - pair.To).Length) > Distinct * FitOf(body, links).Reach;
    }

    /// <summary>
    /// The least rise in chi2, to second order, from moving a body by the length of its measurements while all others
    /// are still. It is zero where a turn or a slide is free.
    /// </summary>
    public double Stiffness(int body) => touching.Contains(body)
        ? FitOf(body, touching[body], int.MaxValue).Stiffness()
        : 0;

    public void Move(int body, Pose3 motion)
    {
        foreach (var vertex in members[body])
        {
            Set(vertex, motion.Compose(ValueOf(vertex)));
        }
    }

    /// <summary>Lifted into space.</summary>
    public abstract Pose3 ValueOf(Vertex vertex);

    /// <summary>A measurement's error and Jacobian, as if one of its vertices had another value.</summary>
    public abstract void Evaluate(Measurement measurement, Residual residual, Vertex moved, Pose3 value);

    protected abstract void Set(Vertex vertex, Pose3 value);

    private BodyFit FitOf(int body, IEnumerable<Measurement> measurements, int sampleSize = SampleSize)
    {
        // Priors are sampled apart, so that many ranges do not crowd out the one that holds the frame.
        var sample = measurements.GroupBy(measurement => measurement.Kind).SelectMany(kind =>
        {
            var stride = 1 + (kind.Count() - 1) / sampleSize;
            return kind.Where((_, index) => index % stride == 0);
        });
        var unknowns = FirstOf(body).IsPose ? graph.PoseSize : graph.PointSize;
        return new(this, graph.Space, [.. sample], vertex => bodies.Of(vertex) == body, unknowns)
        {
            Starts = StartsPerUnknown * unknowns,
        };
    }
}

/// <summary>A <see cref="BodyPlacer"/> in one space.</summary>
internal sealed class BodyPlacer<TPose, TPoint>(FactorGraph graph, Space<TPose, TPoint> space, IEstimate start)
    : BodyPlacer(graph)
    where TPose : struct
    where TPoint : struct
{
    private readonly TPose[] poses = [.. ((IEstimate<TPose, TPoint>)start).Poses];
    private readonly TPoint[] landmarks = [.. ((IEstimate<TPose, TPoint>)start).Landmarks];

    public override IEstimate Estimate =>
        space.EstimateOf(start.PoseIds, [.. poses], start.LandmarkIds, [.. landmarks]);

    public override Pose3 ValueOf(Vertex vertex) =>
        space.Lift(vertex.IsPose ? poses[vertex.Index] : space.PoseAt(landmarks[vertex.Index]));

    public override void Evaluate(Measurement measurement, Residual residual, Vertex moved, Pose3 value)
    {
        var (pose, landmark) = moved.IsPose ? (poses[moved.Index], default) : (default(TPose), landmarks[moved.Index]);
        Set(moved, value);
        MeasurementKind<TPose, TPoint>.Of(measurement).Evaluate(measurement, new(poses, landmarks), residual);
        if (moved.IsPose)
        {
            poses[moved.Index] = pose;
        }
        else
        {
            landmarks[moved.Index] = landmark;
        }
    }

    protected override void Set(Vertex vertex, Pose3 value)
    {
        if (vertex.IsPose)
        {
            poses[vertex.Index] = space.Project(value);
        }
        else
        {
            landmarks[vertex.Index] = space.Project(value.Position);
        }
    }
}
