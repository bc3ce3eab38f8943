using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// Joins the parts of the route that no odometry joins, by Mangelson, Dominic, Eustice and Vasudevan's pairwise
/// consistency maximisation. Two closures between the same parts make a loop with the odometry of each, and agree if it
/// closes. Of the largest set that agree pairwise, the best supported joins the parts, and growth admits the rest.
/// </summary>
internal sealed class PairwiseConsistency
{
    /// <summary>So many closures between two parts are compared. The work grows with the cube of it.</summary>
    private const int MostCompared = 96;

    /// <summary>
    /// Two closures agree if their loop's squared Mahalanobis distance is less than this for each axis.
    /// </summary>
    private const double GatePerAxis = 6;

    /// <summary>From these log odds on, closures that agree are no accident.</summary>
    private const double NoAccident = 7;

    /// <summary>
    /// A closure between poses so few ids apart does the work of a missing step, and is likelier true than a match.
    /// </summary>
    private const int MostSkipped = 20;

    private readonly DoubtedGraph doubted;
    private readonly FactorGraph graph;

    /// <summary>By pose: dead reckoning from the start of its part.</summary>
    private readonly Pose3[] poses;

    /// <summary>
    /// By pose: the covariance of that, as a motion about the start. So it is a plain sum over the steps.
    /// </summary>
    private readonly Matrix6[] drift;

    private readonly OutlierModel model;

    private PairwiseConsistency(DoubtedGraph doubted)
    {
        this.doubted = doubted;
        graph = doubted.Graph;
        poses = new Pose3[graph.PoseCount];
        drift = new Matrix6[graph.PoseCount];
        foreach (var part in doubted.Route.Parts)
        {
            poses[part[0]] = Pose3.Identity;
            foreach (var (pose, next) in part.Zip(part.Skip(1)))
            {
                var step = doubted.Route.StepAfter[pose];
                poses[next] = poses[pose].Compose(doubted.Edges.MotionFrom(step, pose));
                drift[next] = drift[pose] + NoiseAboutStart(step, poses[graph.Topology.PoseEdges[step].To]);
            }
        }

        model = new(graph, new(graph.PoseIds, [.. poses], [], []));
    }

    /// <summary>The closures of a spanning tree over the parts, which takes the best supported first.</summary>
    public static List<int> Bridges(DoubtedGraph doubted)
    {
        var between = doubted.BetweenParts(Enumerable.Range(0, doubted.EdgeCount)).ToList();
        if (between.Count == 0)
        {
            return [];
        }

        using var scope = Workspace.Open();
        var consistency = new PairwiseConsistency(doubted);
        var joined = new DisjointSets(doubted.Route.Parts.Count);
        doubted.PlacedParts.ForEach(part => joined.Join(doubted.PlacedParts[0], part));
        var offers = between.Select(
            closures => (Parts: closures.Key, Best: consistency.BestOf([.. closures])));
        return
        [
            .. offers.OrderByDescending(offer => SkipsFewFrames(doubted.Graph.Topology.PoseEdges[offer.Best.Closure]))
                .ThenByDescending(offer => offer.Best.Support)
                .Where(offer => joined.Join(offer.Parts.First, offer.Parts.Second))
                .Select(offer => offer.Best.Closure),
        ];
    }

    /// <summary>Of closures across one gap or step: the most that agree, or none if chance explains that.</summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="closures">The candidates.</param>
    /// <param name="leastScale">
    /// Of the noise, as the inliers show it. The candidates' best pairs understate it, which would split their set.
    /// </param>
    /// <param name="mayAgree">Which pairs are compared; null for all.</param>
    public static List<int> Agreeing(
        DoubtedGraph doubted, List<int> closures, double leastScale, Func<int, int, bool>? mayAgree = null)
    {
        var (_, clique, support) = new PairwiseConsistency(doubted).BestOf(closures, leastScale, mayAgree);
        return support >= NoAccident ? clique : [];
    }

    private static bool SkipsFewFrames(EdgeEnds edge) => Math.Abs(edge.To - edge.From) <= MostSkipped;

    /// <summary>
    /// A greedy clique: the seed, and then each closure that agrees with all before it, the likeliest first.
    /// </summary>
    private static List<int> CliqueAround(int seed, double[][] support, Func<int, int, bool> agree)
    {
        List<int> clique = [seed];
        foreach (var other in Enumerable.Range(0, support.Length).OrderByDescending(other => support[seed][other]))
        {
            if (other != seed && clique.TrueForAll(member => agree(member, other)))
            {
                clique.Add(other);
            }
        }

        return clique;
    }

    /// <summary>The closure to join two parts by, its clique, and the log odds that this is no accident.</summary>
    private (int Closure, List<int> Clique, double Support) BestOf(
        List<int> all, double leastScale = 0, Func<int, int, bool>? mayAgree = null)
    {
        var stride = (all.Count - 1) / MostCompared + 1;
        var closures = all.Where((_, i) => i % stride == 0).Select(Crossing).ToList();
        var loops = closures.ConvertAll(a => closures.ConvertAll(b => AreCompared(a, b) ? LoopOf(a, b) : null));

        // Among so many pairs, some agree by chance.
        var logChance = Math.Log(closures.Count);
        var ofBestPairs = OutlierModel.Scales.Where((_, i) => i % 2 == 0).MaxBy(tried =>
            OutlierModel.LogPriorOf(tried) + loops.Sum(row => row.Max(loop => SupportOf(loop, tried))));
        var scale = Math.Max(ofBestPairs, leastScale);
        double[][] support = [.. loops.Select(row => row.Select(loop => SupportOf(loop, scale)).ToArray())];

        // Loose loops agree with anything, so a clique's size is weighted by how tightly its members are confirmed.
        var cliques = Enumerable.Range(0, closures.Count).Select(seed => CliqueAround(seed, support, Agree));
        var clique = cliques.MaxBy(WeightOf)!;
        var best = clique.MaxBy(member => clique.Sum(other => support[member][other]));
        return (closures[best].Index, clique.ConvertAll(member => closures[member].Index), WeightOf(clique));

        bool AreCompared(Closure a, Closure b) => a.Index != b.Index && mayAgree?.Invoke(a.Index, b.Index) != false;

        double SupportOf(Innovation? loop, double atScale) =>
            loop is { } closed ? Math.Max(model.LogOdds(closed, atScale) - logChance, 0) : 0;

        bool Agree(int a, int b) => loops[a][b]?.Distance < GatePerAxis * graph.PoseSize * scale;

        double WeightOf(List<int> members) => members.Sum(member => members.Max(other => support[member][other]));
    }

    private Closure Crossing(int index)
    {
        var (inFirst, inSecond) = doubted.InRouteOrder(index);
        var placed = poses[inFirst].Compose(doubted.Edges.MotionFrom(index, inFirst));
        var noise = NoiseAboutStart(index, graph.Topology.PoseEdges[index].To == inSecond ? placed : poses[inFirst]);
        return new(index, inFirst, inSecond, placed.Compose(poses[inSecond].Inverse()), noise);
    }

    /// <summary>How one closure compares with what another predicts of it, by way of odometry.</summary>
    private Innovation? LoopOf(Closure given, Closure tested)
    {
        var end = poses[tested.InSecond];
        var predicted = given.SecondToFirst.Compose(end);
        var ownNoise = (given.Noise + tested.Noise).MovedBy(predicted.Position);
        var inFirst = DriftBetween(given.InFirst, tested.InFirst).MovedBy(predicted.Position);
        var inSecond = DriftBetween(given.InSecond, tested.InSecond).MovedBy(end.Position);
        var covariance = ownNoise + inFirst + inSecond.Rotated(given.SecondToFirst.Rotation.Matrix);
        var error = Comparison.Difference(predicted, tested.SecondToFirst.Compose(end));
        return (graph.IsSpatial ? covariance : covariance.InPlane).Weigh(error, hasTurn: true) is var (distance, spread)
            ? new(tested.Index, distance, spread, InformationGain: 0)
            : null;
    }

    private Matrix6 DriftBetween(int a, int b) =>
        doubted.Route.PlaceOf[a] < doubted.Route.PlaceOf[b] ? drift[b] + -1 * drift[a] : drift[a] + -1 * drift[b];

    private Matrix6 NoiseAboutStart(int edge, Pose3 end) =>
        doubted.Edges.NoiseOf(edge).Rotated(end.Rotation.Matrix).MovedBy(-end.Position);

    /// <summary>A closure between two parts, with the motion of the second part's frame that it implies.</summary>
    private sealed record Closure(int Index, int InFirst, int InSecond, Pose3 SecondToFirst, Matrix6 Noise);
}
