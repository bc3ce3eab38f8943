using SlamBench.Certificates;
using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>
/// <c>auto</c> where there are ranges or bearings, or in space priors or planes. Each of the <see cref="Bodies"/> is
/// solved by itself and placed rigidly. Odometry can drift too far for that, so the graph is also grown along its
/// routes. Last, each body is tried in the best of its other places, such as its mirror image.
/// </summary>
/// <param name="refiner">The whole graph's problem.</param>
/// <param name="ofRigidPart">Solves a graph that the seeds know.</param>
internal sealed class BodySearch(IRefiner refiner, Func<IRefiner, SolveResult> ofRigidPart)
{
    private const int MostRounds = 6;

    /// <summary>A chi2 that lies so many standard deviations above its mean hints at a local minimum.</summary>
    private const double Deviations = 5;

    /// <summary>An early stage can pick the wrong mirror image of ranges, and other stages pick differently.</summary>
    private static readonly int[] StageCounts = [12, 5, 29];

    private readonly FactorGraph graph = refiner.Dataset;
    private readonly MinimumSearch search = new(refiner, LmOptions.Quick);

    /// <param name="givesUp">Whether to fail if the rigid parts do, instead of starting from dead reckoning.</param>
    public SolveResult Run(bool givesUp)
    {
        var rigid = Seeding.Of(refiner, ofRigidPart);
        if (givesUp && rigid.Answer is null)
        {
            return rigid;
        }

        search.Count(rigid);
        var start = rigid.Answer ?? graph.DeadReckoning();
        search.Try(start);
        foreach (var stages in IsProved() ? [] : StageCounts)
        {
            var grown = new RouteGrowth(graph, stages).From(start);
            search.Count(grown);
            search.Try(grown.Answer, isLifted: true);
            if (IsPlausible(search.Best.Cost) || !graph.Topology.LooseLinks.Any())
            {
                break;
            }
        }

        var best = search.Finish();
        for (var round = 1; best.Answer is not null; round++)
        {
            var others = new OtherPlaces(refiner, best);
            best = best.After(others.Work);
            if (others.Better is not { } better || round == MostRounds)
            {
                return best with { Message = others.Warning };
            }

            best = better with { Iterations = best.Iterations, Factorizations = best.Factorizations };
        }

        return best;
    }

    private bool IsPlausible(double chi2) =>
        chi2 <= graph.DegreesOfFreedom + Deviations * Math.Sqrt(2 * Math.Max(graph.DegreesOfFreedom, 1));

    private bool IsProved()
    {
        if (search.Minimum is not { } minimum || !LowerBound.TakesAllOf(graph))
        {
            return false;
        }

        search.Count(factorizations: 1);
        return new LowerBound(graph).At(minimum) >= (1 - MinimumSearch.ProvedGap) * search.Best.Cost;
    }
}
