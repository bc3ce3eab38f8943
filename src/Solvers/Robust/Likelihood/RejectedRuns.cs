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
    private readonly Estimate3 estimate = selection.Estimate.InSpace;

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
                if (AreNear(from, edges[rejected[j]].From) && Agree(rejected[i], rejected[j]))
                {
                    runs.Join(i, j);
                }
            }
        }

        return [.. rejected.Index().GroupBy(one => runs.Find(one.Index), one => one.Item).Select(run => run.ToList())];

        bool AreNear(int a, int b) => route.StepsBetween(a, b) <= NearSteps;
    }

    /// <summary>Whether the motion of the map that would satisfy one closure would satisfy another too.</summary>
    private bool Agree(int given, int tested)
    {
        var edges = graph.Topology.PoseEdges;
        var correction = Expected(given).Compose(estimate.Poses[edges[given].To].Inverse());
        var error = Comparison.Difference(correction.Compose(estimate.Poses[edges[tested].To]), Expected(tested));
        var lever = Expected(tested).Position - Expected(given).Position;
        var noise = NoiseOf(tested) + NoiseOf(given).MovedBy(lever);
        var distance = noise.Weigh(error, hasTurn: true)?.Distance;
        return distance < AgreementPerAxis * graph.PoseSize * selection.Fit!.NoiseScale;

        Pose3 Expected(int index) => estimate.Poses[edges[index].From].Compose(graph.MotionOf(index));

        Matrix6 NoiseOf(int index) => Comparison.Of(graph, estimate, index).Noise;
    }
}
