using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>
/// <c>auto</c>: refines the cheapest seed that suits the data, and stops as soon as there is evidence that no loop is
/// wound a turn too far. A low chi2 is no evidence, since many files overstate their noise. Four things are: headings
/// too certain to be half a turn out, a relaxation that changed little, two seeds that agree, and a minimum that comes back from
/// being lifted. With none of them the graph has many minima, and the best so far is given a chance to unwind.
/// </summary>
internal sealed class AutoSearch(Refiner refiner, RfmOptions rfmOptions)
{
    /// <summary>In standard deviations: see <see cref="HeadingTree.Margin"/>.</summary>
    private const double SafeMargin = 4;

    /// <summary>A wrong winding pinches the eigenvector to a hundredth of its height or less.</summary>
    private const double EvenEnough = 0.2;

    /// <summary>The tree's headings are not worth refining if their standard deviation passes half a turn.</summary>
    private const double HopelessVariance = Math.PI * Math.PI;

    /// <summary>Headings that a sweep turns by less than this are settled enough to say which basin they lie in.</summary>
    private const double OpinionRadians = 0.1;

    private const int MostSweeps = 30;

    private readonly Dataset dataset = refiner.Dataset;
    private readonly MinimumSearch search = new(refiner, LmOptions.Quick);
    private ComplexRelaxation? relaxation;

    private ComplexRelaxation Relaxation => relaxation ??= new(refiner);

    public SolveResult Run()
    {
        // RFM-SLAM is a strong seed with landmarks. Without them it seldom wins, so it comes after the lifting.
        var hasSightings = !dataset.Sightings.IsEmpty;
        var isConfirmed = TryTree()
            || TrySpectral()
            || (hasSightings && TryRfm())
            || search.SurvivesLifting<Estimate>(TryLifted)
            || (!hasSightings && TryRfm())
            || TryWhole(OdometrySeed.Of(dataset));
        if (!isConfirmed)
        {
            search.Unwind<Estimate>(TryLifted);
        }

        return search.Finish();
    }

    private bool TryTree()
    {
        if (!dataset.IsPlain || EdgeTurns.Of(dataset) is not { } turns || new HeadingTree(dataset, turns) is not { ReachesAll: true } tree)
        {
            return false;
        }

        var (headings, noiseScale, factorizations) = tree.Fit(refiner.Order);
        search.Count(factorizations);
        if (!(noiseScale * tree.WorstVariance < HopelessVariance))
        {
            return false;
        }

        search.Count(factorizations: 1);
        var seed = refiner.Place(headings.Span, dataset.Anchor.Value.Position, correctsHeadings: true);
        if (dataset.Sightings.IsEmpty)
        {
            search.Try(seed);
        }
        else
        {
            // The tree knows nothing of the loops that landmarks close.
            search.TryShortCut(seed);
        }

        // Few loops say little of the noise, so it is then taken as no less than stated.
        var freedom = ChiSquared.DegreesOfFreedom(dataset);
        var scale = Math.Max(search.Best.Cost / Math.Max(freedom, 1), freedom < 30 ? 1 : 0);
        return search.Minimum is Estimate minimum && tree.Margin(minimum, Math.Max(scale, noiseScale)) >= SafeMargin;
    }

    private bool TrySpectral()
    {
        search.Count(factorizations: 1);
        if (InverseIteration.On(Relaxation) is not { } eigenvector)
        {
            return false;
        }

        if (search.Minimum is not null && SharesBasin(eigenvector.Headings(OpinionRadians, MostSweeps)))
        {
            return true;
        }

        var headings = eigenvector.Headings(InverseIteration.SeedRadians, MostSweeps);
        var isEven = eigenvector.Evenness >= EvenEnough;
        var opinion = TryHeadings(headings, correctsHeadings: isEven);
        return opinion == Opinion.Agrees || (isEven && opinion == Opinion.Better && search.Minimum is not null && dataset.IsPlain);
    }

    private bool TryRfm() => TryWhole(new RfmSolver(rfmOptions with { Weight = RotationWeight.InverseVariance }).Solve(dataset));

    private Opinion? TryLifted(Estimate best, double cost, bool isThorough) =>
        LiftedSeed.From(Relaxation, best, cost, isThorough) is { } headings ? TryHeadings(headings, correctsHeadings: false, isLifted: true) : null;

    private Opinion TryHeadings(double[] headings, bool correctsHeadings, bool isLifted = false) =>
        search.TryOrientations(SharesBasin(headings), () => Relaxation.Place(headings, correctsHeadings), isLifted);

    private bool TryWhole(SolveResult seed)
    {
        search.Count(seed);
        return seed.Estimate is { } start && (SharesBasin(pose => start.Poses[pose].Theta) || search.Try(start) == Opinion.Agrees);
    }

    private bool SharesBasin(double[] headings) => SharesBasin(pose => headings[pose]);

    private bool SharesBasin(Func<int, double> headingOf) =>
        search.SharesBasin((Estimate minimum, int pose) => Angle.Wrap(headingOf(pose) - minimum.Poses[pose].Theta));
}
