using SlamBench.Certificates;
using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>
/// The planar seeds of <c>auto</c>. Besides the proof, three things confirm a minimum. Headings too certain to be half
/// a turn out, and a relaxation that is nearly tight, cost less. Two seeds that agree serve where there is no proof.
/// </summary>
internal sealed class PlanarSearch(Refiner refiner, RfmOptions rfmOptions)
    : AutoSearch<Estimate, double>(refiner, ScaledTo(refiner.Dataset, LmOptions.Quick))
{
    /// <summary>In standard deviations: see <see cref="HeadingTree.Margin"/>.</summary>
    private const double SafeMargin = 4;

    /// <summary>
    /// With a wrong winding number the eigenvector's least |z| is a hundredth of its greatest or less.
    /// </summary>
    private const double EvenEnough = 0.2;

    /// <summary>The tree's headings are not worth refining if their standard deviation passes half a turn.</summary>
    private const double HopelessVariance = Math.PI * Math.PI;

    /// <summary>
    /// Headings that a sweep turns by less than this are settled enough to say which basin they lie in.
    /// </summary>
    private const double SettledRadians = 0.1;

    /// <summary>
    /// With fewer degrees of freedom chi2 says little of the noise, which is then taken as no less than stated.
    /// </summary>
    private const int LeastFreedom = 30;

    private const int MostSweeps = 30;

    /// <summary>
    /// How far the headings are moved along a direction of negative curvature. Beyond 1, some go round the other side
    /// of the origin, which changes a winding number.
    /// </summary>
    private static readonly double[] Bends = [2, -4, 10, -40];

    private readonly Dataset dataset = refiner.Dataset;

    private ComplexRelaxation Relaxation => field ??= new(refiner);

    /// <summary>RFM-SLAM is a strong seed with landmarks. Without them it seldom wins, so it comes later.</summary>
    protected override Func<bool>[] Seeds => dataset.Sightings.IsEmpty
        ? [TryTree, TrySpectral, TryLifting, TryRfm, TryOdometry]
        : [TryTree, TrySpectral, TryRfm, TryLifting, TryOdometry];

    protected override void SearchOn() => Escape(TryNegativeCurvature);

    protected override double OrientationOf(Estimate estimate, int pose) => estimate.Poses[pose].Theta;

    protected override double RadiansApart(double a, double b) => Math.Abs(Angle.Wrap(a - b));

    protected override double[]? Lift(Estimate minimum, double cost, bool isThorough) =>
        LiftedSeed.From(Relaxation, minimum, cost, isThorough);

    protected override Estimate? Place(double[] orientations) =>
        Relaxation.Place(orientations, correctsHeadings: false);

    private bool TryTree()
    {
        if (!dataset.IsPlain || EdgeTurns.Of(dataset) is not { } turns)
        {
            return false;
        }

        var tree = new HeadingTree(dataset, turns);
        if (!tree.ReachesAll)
        {
            return false;
        }

        var (headings, noiseScale, factorizations) = tree.Fit(refiner.Order);
        Search.Count(factorizations);
        if (!(noiseScale * tree.WorstVariance < HopelessVariance))
        {
            return false;
        }

        Search.Count(factorizations: 1);
        var seed = refiner.Place(headings.Span, dataset.Anchor.Value.Position, correctsHeadings: true);
        if (dataset.Sightings.IsEmpty)
        {
            Search.Try(seed);
        }
        else
        {
            // The tree knows nothing of the loops that landmarks close.
            Search.TryShortCut(seed);
        }

        var freedom = ChiSquared.DegreesOfFreedom(dataset);
        var reducedChi2 = Search.Best.Cost / Math.Max(freedom, 1);
        var leastScale = freedom < LeastFreedom ? 1 : 0;
        var scale = Math.Max(Math.Max(reducedChi2, leastScale), noiseScale);
        return Search.Minimum is Estimate minimum && tree.Margin(minimum, scale) >= SafeMargin;
    }

    private bool TrySpectral()
    {
        Search.Count(factorizations: 1);
        if (InverseIteration.On(Relaxation) is not { } eigenvector)
        {
            return false;
        }

        if (Search.Minimum is not null)
        {
            var rough = eigenvector.Headings(SettledRadians, MostSweeps);
            if (SharesBasin(pose => rough[pose]))
            {
                return true;
            }
        }

        var headings = eigenvector.Headings(InverseIteration.SeedRadians, MostSweeps);
        var isEven = eigenvector.Evenness >= EvenEnough;
        var outcome = TryOrientations(headings, () => Relaxation.Place(headings, correctsHeadings: isEven));
        var isTight = isEven && dataset.IsPlain;
        return outcome == Outcome.Same || (isTight && outcome == Outcome.Better && Search.Minimum is not null);
    }

    /// <summary>Leaves the minimum in the direction that the failed proof points out, as SE-Sync does.</summary>
    private Outcome TryNegativeCurvature()
    {
        if (Search.IsSpent || Search.Minimum is not Estimate minimum || !LowerBound.TakesAllOf(dataset)
            || Bound.NegativeCurvature(minimum) is not { } direction)
        {
            return Outcome.Worse;
        }

        Search.Count(factorizations: 1);
        return Array.Exists(Bends, bend => TryBent(bend) == Outcome.Better) ? Outcome.Better : Outcome.Worse;

        Outcome TryBent(double bend)
        {
            double[] headings =
                [.. minimum.Poses.Zip(direction, (pose, along) => Angle.Of(pose.Rotation.Direction + bend * along))];
            return TryOrientations(headings, () => Place(headings), isLifted: true);
        }
    }

    private bool TryOdometry() => TryWhole(OdometrySeed.Of(dataset));

    private bool TryRfm() =>
        TryWhole(new RfmSolver(rfmOptions with { Weight = RotationWeight.InverseVariance }).Solve(dataset));
}
