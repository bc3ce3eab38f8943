using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// Groups a selection's rejected closures into runs: closures between nearly the same two places that agree with one
/// another. A look-alike place gives a short one, and a true loop that was missed can give a long one.
/// </summary>
internal sealed class RejectedRuns(DoubtedGraph doubted, Selection selection)
{
    /// <summary>The number of closures that a look-alike place is taken to give.</summary>
    public const int ShortestLookAlike = 3, LongestLookAlike = 6;

    /// <summary>Each closure of a run has both ends within so many steps of another's.</summary>
    private const int NearSteps = 10;

    /// <summary>Two agree if each puts the other within this many times the usual chi2 for each axis.</summary>
    private const double AgreementPerAxis = 10;

    private readonly FactorGraph graph = doubted.Graph;
    private readonly Estimate3 estimate = selection.InSpace;

    /// <summary>Every rejected closure is in one, if only by itself.</summary>
    public List<List<int>> All()
    {
        using var scope = Workspace.Open();
        var (route, edges) = (doubted.Route, graph.Topology.PoseEdges);
        var rejected = doubted.Closures.Where(index => !selection.IsKept[index])
            .OrderBy(index => (route.PartOf[edges[index].To], route.PlaceOf[edges[index].To]))
            .ToList();
        var runs = new DisjointSets(rejected.Count);
        for (var i = 0; i < rejected.Count; i++)
        {
            var (from, to) = edges[rejected[i]];
            for (var j = i - 1; j >= 0 && AreNear(to, edges[rejected[j]].To); j--)
            {
                var couldJoin = AreNear(from, edges[rejected[j]].From) && runs.Find(i) != runs.Find(j);
                if (couldJoin && Agree(rejected[i], rejected[j]))
                {
                    runs.Join(i, j);
                }
            }
        }

        return [.. rejected.Index().GroupBy(one => runs.Find(one.Index), one => one.Item).Select(run => run.ToList())];
    }

    /// <summary>Whether two closures join nearly the same two places.</summary>
    public bool AreSideBySide(int one, int other)
    {
        var (a, b) = (graph.Topology.PoseEdges[one], graph.Topology.PoseEdges[other]);
        return (AreNear(a.From, b.From) && AreNear(a.To, b.To)) || (AreNear(a.From, b.To) && AreNear(a.To, b.From));
    }

    /// <summary>The log of the density of one closure of a run, as the best of those before it predicts it.</summary>
    public double LogDensityOf(List<int> run, int place)
    {
        var scale = selection.Fit!.NoiseScale;
        return run.Take(place).Max(given => Disagreement(given, run[place]) is var (distance, logSpread)
            ? -(distance / scale + logSpread + graph.PoseSize * Math.Log(Math.Tau * scale)) / 2
            : double.NegativeInfinity);
    }

    private bool AreNear(int a, int b) => doubted.Route.StepsBetween(a, b) <= NearSteps;

    private bool Agree(int given, int tested) =>
        Disagreement(given, tested)?.Distance < AgreementPerAxis * graph.PoseSize * selection.Fit!.NoiseScale;

    /// <summary>How far the motion of the map that would satisfy one closure is from satisfying another.</summary>
    private (double Distance, double LogSpread)? Disagreement(int given, int tested)
    {
        var edges = graph.Topology.PoseEdges;
        var correction = Expected(given).Compose(estimate.Poses[edges[given].To].Inverse());
        var error = Comparison.Difference(correction.Compose(estimate.Poses[edges[tested].To]), Expected(tested));
        var lever = Expected(tested).Position - Expected(given).Position;
        var noise = NoiseOf(tested) + NoiseOf(given).MovedBy(lever);
        return noise.Weigh(error, hasTurn: true);

        Pose3 Expected(int index) => estimate.Poses[edges[index].From].Compose(doubted.Edges.MotionOf(index));

        Matrix6 NoiseOf(int index) => Comparison.Of(doubted, estimate, index).Noise;
    }
}
