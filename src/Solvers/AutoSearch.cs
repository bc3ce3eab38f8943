using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>
/// <c>auto</c>: refines the cheapest seed that suits the data, and stops as soon as there is evidence that no loop is
/// wound a turn too far. A low chi2 is no evidence, since many files overstate their noise. Three things are: headings
/// too certain to be half a turn out, a relaxation that changed little, and two seeds that agree. With none of them the
/// graph has many minima, and the best so far is given a chance to unwind.
/// </summary>
internal sealed class AutoSearch(Refiner refiner, RfmOptions rfmOptions)
{
    /// <summary>In standard deviations: see <see cref="HeadingTree.Margin"/>.</summary>
    private const double SafeMargin = 4;

    /// <summary>A wrong winding pinches the eigenvector to a hundredth of its height or less.</summary>
    private const double EvenEnough = 0.2;

    /// <summary>The tree's headings are not worth refining if their standard deviation passes half a turn.</summary>
    private const double HopelessVariance = Math.PI * Math.PI;

    private const int MostSweeps = 30;

    private readonly Dataset dataset = refiner.Dataset;
    private readonly MinimumSearch search = new(refiner, LmOptions.Quick);
    private ComplexRelaxation? relaxation;

    private ComplexRelaxation Relaxation => relaxation ??= new(refiner);

    public SolveResult Run()
    {
        // Landmarks tie headings together in ways that the tree cannot see.
        var tree = dataset.IsPlain && dataset.Sightings.IsEmpty ? new HeadingTree(dataset) : null;
        var isConfirmed = (tree is { ReachesAll: true } && TryTree(tree))
            || TrySpectral()
            || TryWhole(new RfmSolver(rfmOptions with { Weight = RotationWeight.InverseVariance }).Solve(dataset))
            || TryWhole(OdometrySeed.Of(dataset));
        if (!isConfirmed)
        {
            search.Unwind<Estimate>((best, cost, isThorough) =>
                LiftedSeed.From(Relaxation, best, cost, isThorough) is { } headings ? TryHeadings(headings, correctsHeadings: false) : null);
        }

        return search.Finish();
    }

    private bool TryTree(HeadingTree tree)
    {
        var (headings, noiseScale, factorizations) = tree.Fit(refiner.Order);
        search.Count(factorizations);
        if (!(noiseScale * tree.WorstVariance < HopelessVariance))
        {
            return false;
        }

        search.Count(factorizations: 1);
        search.Try(refiner.Place(headings.Span, dataset.Anchor.Value.Position, correctsHeadings: true));

        // Few loops say little of the noise, so it is then taken as no less than stated.
        var freedom = ChiSquared.DegreesOfFreedom(dataset);
        var scale = Math.Max(search.Best.Cost / Math.Max(freedom, 1), freedom < 30 ? 1 : 0);
        return search.Minimum is Estimate minimum && tree.Margin(minimum, Math.Max(scale, noiseScale)) >= SafeMargin;
    }

    private bool TrySpectral()
    {
        search.Count(factorizations: 1);
        if (SpectralSeed.LowestEigenvector(Relaxation, MostSweeps) is not var (headings, evenness))
        {
            return false;
        }

        var isEven = evenness >= EvenEnough;
        var opinion = TryHeadings(headings, correctsHeadings: isEven);
        return opinion == Opinion.Agrees || (isEven && opinion == Opinion.Better && search.Minimum is not null && dataset.IsPlain);
    }

    private Opinion TryHeadings(Rotation2[] headings, bool correctsHeadings) =>
        search.TryOrientations(SharesBasin(pose => headings[pose].Radians), () => Relaxation.Place(headings, correctsHeadings));

    private bool TryWhole(SolveResult seed)
    {
        search.Count(seed);
        return seed.Estimate is { } start && (SharesBasin(pose => start.Poses[pose].Theta) || search.Try(start) == Opinion.Agrees);
    }

    private bool SharesBasin(Func<int, double> headingOf) =>
        search.SharesBasin((Estimate minimum, int pose) => Angle.Wrap(headingOf(pose) - minimum.Poses[pose].Theta));
}
