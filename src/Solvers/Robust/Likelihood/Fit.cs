using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>All that the <see cref="Judge"/> needs to know of a selection's minimum.</summary>
/// <param name="Chi2">Of the inliers.</param>
/// <param name="Freedom">Their degrees of freedom.</param>
/// <param name="LogDeterminant">Of the information matrix.</param>
internal sealed record FitSummary(double Chi2, int Freedom, double LogDeterminant)
{
    /// <summary>Exact data has no noise but rounding.</summary>
    private const double LeastScale = 1e-14;

    /// <summary>Two fits of one minimum differ by less than this many times the variance of the noise.</summary>
    private const double LeastGain = 10;

    /// <summary>The true variances as a multiple of the stated ones.</summary>
    public double NoiseScale => Freedom > 0 ? Math.Max(Chi2 / Freedom, LeastScale) : 1;

    /// <summary>What is left without a measurement of so many axes, whose going takes so much off chi2.</summary>
    public FitSummary Less(double relief, int axes) => this with { Chi2 = Chi2 - relief, Freedom = Freedom - axes };

    /// <summary>Whether the other fit of the same inliers is at another, lower minimum.</summary>
    public bool LiesAbove(FitSummary other) => Chi2 > other.Chi2 + LeastGain * NoiseScale;
}

/// <summary>A selection at its minimum, factorised there. It lives in the open <see cref="Workspace"/>.</summary>
internal sealed class Fit
{
    /// <summary>
    /// Odometry alone can be singular to rounding. These are priors of 100 km down to 10 m on every vertex.
    /// </summary>
    private static readonly double[] Dampings = [1e-10, 1e-8, 1e-6, 1e-4, 1e-2];

    /// <summary>Innovations need a minimum to within a small part of a standard deviation, and no better.</summary>
    private static readonly LmOptions Rough =
        LmOptions.Quick with { Tolerance = 1e-4, MaxIterations = 30, CostUnit = 0 };

    private readonly Innovations innovations;

    private Fit(DoubtedGraph doubted, Selection selection, IRefiner refiner, double chi2, NearMissModel? nearMisses)
    {
        Inliers = refiner.Dataset;
        Summary = new(chi2, Inliers.DegreesOfFreedom, refiner.Cholesky.LogDeterminant());
        Selection = selection;
        innovations = new(doubted, InSpace, refiner, Summary.NoiseScale, nearMisses);
    }

    public Selection Selection { get; }

    public FactorGraph Inliers { get; }

    public Estimate3 InSpace => Selection.InSpace;

    public FitSummary Summary { get; }

    /// <summary>The selection as a finished hypothesis.</summary>
    public Selection Settled => Selection.SettledAt(Summary);

    /// <summary>The same, although it is still changing.</summary>
    public Selection CutShort => Selection.SettledAt(Summary, isCutShort: true);

    /// <summary>Null if the inliers leave some vertex free to move.</summary>
    public static Fit? Of(DoubtedGraph doubted, Selection selection, NearMissModel? nearMisses = null)
    {
        var refiner = RefinerOf(doubted, selection);
        var minimum = refiner.Minimize(selection.Estimate, Rough);
        doubted.Count(minimum);
        return minimum.Answer is { } estimate && Factorize(doubted, refiner, estimate)
            ? new(doubted, selection.At(estimate), refiner, minimum.Cost, nearMisses)
            : null;
    }

    /// <summary>The same of a selection that has settled on this graph, and so needs no descent.</summary>
    public static Fit? At(DoubtedGraph doubted, Selection settled, NearMissModel? nearMisses)
    {
        var refiner = RefinerOf(doubted, settled);
        return Factorize(doubted, refiner, settled.Estimate)
            ? new(doubted, settled, refiner, settled.Fit!.Chi2, nearMisses)
            : null;
    }

    /// <summary>The same with those measurements out for good that no vertex needs; null if all are needed.</summary>
    public static Fit? Without(DoubtedGraph doubted, Selection selection, params List<int> worstFirst) =>
        Connections.Without(doubted, selection, worstFirst) is { } cut ? Of(doubted, cut) : null;

    /// <summary>A selection at its minimum, for a caller that needs no factor; null if it is singular.</summary>
    public static Selection? Settle(DoubtedGraph doubted, Selection? selection)
    {
        using var scope = Workspace.Open();
        return selection is null ? null : Of(doubted, selection)?.Settled;
    }

    /// <inheritdoc cref="Innovations.OfCandidates"/>
    public List<Innovation> OfCandidates(IReadOnlyList<int> candidates) => innovations.OfCandidates(candidates);

    /// <inheritdoc cref="Innovations.DistancesOf"/>
    public (double Measured, double Instead) DistancesOf(Stretch stretch, Pose3 instead) =>
        innovations.DistancesOf(stretch, instead);

    /// <summary>Of the inliers that are asked for, each as if it had been left out.</summary>
    public List<Innovation> LeftOut(Func<int, bool> isAsked) => innovations.OfInliers(LinksOf(isAsked));

    public DetailedFit InDetail()
    {
        int[] rejected = [.. Enumerable.Range(0, Selection.IsKept.Length).Where(index => !Selection.IsKept[index])];
        var tally = new BalanceTally();
        var inliers = innovations.OfInliers(LinksOf(_ => true), inDetail: true, tally);
        return new(inliers, innovations.OfCandidates(rejected, inDetail: true), tally);
    }

    private static IRefiner RefinerOf(DoubtedGraph doubted, Selection selection) =>
        IRefiner.For(doubted.Keeping(selection.IsKept), keepsBits: false);

    private static bool Factorize(DoubtedGraph doubted, IRefiner refiner, IEstimate estimate)
    {
        doubted.Count(new(SolveStatus.Converged, null) { Factorizations = 1 });
        return refiner.FactorizeAt(estimate, leastPivot: 0) || Array.Exists(Dampings, refiner.Cholesky.Factorize);
    }

    private (int Index, int Link)[] LinksOf(Func<int, bool> isAsked)
    {
        var inliers = Enumerable.Range(0, Selection.IsKept.Length).Where(index => Selection.IsKept[index]);
        return [.. inliers.Select((index, link) => (index, link)).Where(inlier => isAsked(inlier.index))];
    }
}
