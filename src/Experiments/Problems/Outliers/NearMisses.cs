using SlamBench.Solvers;

namespace SlamBench.Problems;

/// <summary>
/// Pose edges that are only a few metres wrong, as corridors, poor scan matches and slipping wheels give.
/// </summary>
internal sealed class NearMisses
{
    private const double SlipMetres = 3, SkidRadians = 0.5;

    private static readonly (double Least, double Most) AliasedMetres = (2, 5), DisplacedMetres = (1, 3);

    private readonly FactorGraph graph;
    private readonly double share;
    private readonly NoiseStream noise;
    private readonly Route route;
    private readonly int[] closures, stepsInsideLoops;

    public NearMisses(FactorGraph graph, double share, NoiseStream noise)
    {
        this.graph = graph;
        this.share = share;
        this.noise = noise;
        route = new(graph.Topology);

        // A closure between two parts of the route may be all that joins them, so it is left alone.
        var edges = Enumerable.Range(0, route.IsStep.Length);
        closures = [.. edges.Where(edge => route.StepsBetween(EndsOf(edge).From, EndsOf(edge).To) > 1)];
        stepsInsideLoops = [.. StepsInsideLoops()];
    }

    public bool HasLoops => closures.Length > 0;

    private int CountToAdd => Math.Max(WrongMatches.CountToAdd(closures.Length, share), 1);

    public Faults Aliased()
    {
        return new([.. Enumerable.Range(0, CountToAdd).Select(_ => Alias(AnyOf(closures)))], Removed: []);

        FalseClosure Alias(int closure)
        {
            var metres = Between(AliasedMetres) * Sign();
            return Altered(closure, new(metres * DirectionOfTravel(EndsOf(closure).To), Rotation3.Identity));
        }
    }

    public Faults Displaced()
    {
        var count = Math.Max((int)Math.Round(share * closures.Length), 1);
        var drawn = closures.Select(closure => (closure, Draw: noise.Symmetric()));
        List<int> chosen = [.. drawn.OrderBy(one => one.Draw).Take(count).Select(one => one.closure)];
        return new(chosen.ConvertAll(closure => Altered(closure, Shift(Between(DisplacedMetres)))), chosen);
    }

    public Faults Local()
    {
        List<FalseClosure> made = [];
        while (made.Count < CountToAdd)
        {
            var from = noise.Below(graph.PoseCount);
            var part = route.Parts[route.PartOf[from]];
            var place = route.PlaceOf[from] + 2 + noise.Below(WrongMatches.LeastGap - 1);
            if (place < part.Count)
            {
                made.Add(new(from, part[place], WrongMatches.SmallMotion(graph, noise), AnyOf(closures)));
            }
        }

        return new(made, Removed: []);
    }

    public Faults Slip() => Replacing(StepInsideLoop(), Shift(SlipMetres));

    public Faults Skid()
    {
        var step = StepInsideLoop();
        var axis = graph.IsSpatial ? Direction() : new(0, 0, Sign());
        return Replacing(step, new(default, Rotation3.About(SkidRadians * axis)));
    }

    public int StepInsideLoop() => AnyOf(stepsInsideLoops);

    private IEnumerable<int> StepsInsideLoops()
    {
        var loopsOpened = new int[graph.PoseCount];
        foreach (var (from, to) in closures.Select(EndsOf))
        {
            var isForward = route.PlaceOf[from] < route.PlaceOf[to];
            loopsOpened[isForward ? from : to]++;
            loopsOpened[isForward ? to : from]--;
        }

        var open = 0;
        foreach (var pose in route.Parts.SelectMany(part => part))
        {
            open += loopsOpened[pose];
            if (open > 0)
            {
                yield return route.StepAfter[pose];
            }
        }
    }

    /// <summary>In the pose's own frame: that of its next step, or straight ahead if it does not move.</summary>
    private Point3 DirectionOfTravel(int pose)
    {
        var step = route.StepAfter[pose];
        var shift = step == Route.None ? default : graph.MotionFrom(step, pose).Position;
        return shift.Length > 0 ? 1 / shift.Length * shift : new(1, 0, 0);
    }

    private Faults Replacing(int step, Pose3 error) => new([Altered(step, error)], [step]);

    private FalseClosure Altered(int edge, Pose3 error) =>
        new(EndsOf(edge).From, EndsOf(edge).To, graph.MotionOf(edge).Compose(error), Like: edge);

    private EdgeEnds EndsOf(int edge) => graph.Topology.PoseEdges[edge];

    private Pose3 Shift(double metres) => new(metres * Direction(), Rotation3.Identity);

    private Point3 Direction()
    {
        var draw = new Point3(noise.Normal(), noise.Normal(), graph.IsSpatial ? noise.Normal() : 0);
        return 1 / draw.Length * draw;
    }

    private double Between((double Least, double Most) range) =>
        range.Least + (range.Most - range.Least) * (noise.Symmetric() + 1) / 2;

    private int Sign() => 2 * noise.Below(2) - 1;

    private int AnyOf(int[] edges) => edges[noise.Below(edges.Length)];
}
