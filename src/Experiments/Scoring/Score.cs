using SlamBench.Problems;

namespace SlamBench.Scoring;

/// <summary>What can be said of one estimate. Whatever the problem or the estimate lacks is null.</summary>
internal sealed record Score(double? Chi2, EstimateError? Error, double? Nees)
{
    /// <summary>A gap within this is the rounding of a published optimum.</summary>
    public const double SameOptimum = 2e-5;

    /// <summary>
    /// A solver with no larger gap than this has reached the optimum, for all that a user could tell.
    /// </summary>
    public const double Reached = 1e-3;

    /// <summary>Enough to reach a minimum from its rounded digits, or to show that none is near.</summary>
    private const int SettlingIterations = 10;

    private const int ReferenceIterations = 300;

    /// <summary>No reference above this needs padding.</summary>
    private const double MostPadding = 1e-3;

    /// <summary>
    /// The part of chi2 that the rounding of the solver's output explains; null if it has all its digits.
    /// </summary>
    public double? Chi2Rounding { get; private init; }

    public HeldError? Held { get; private init; }

    private FactorGraph? Dataset { get; init; }

    /// <summary>The part of chi2 that rounding explains, where that is too much to be allowed for.</summary>
    private double? Chi2Denied { get; init; }

    /// <param name="instance">The run.</param>
    /// <param name="estimate">In the dataset's order, though perhaps without landmarks.</param>
    /// <param name="covariances">Those that the solver claims.</param>
    /// <param name="align">Whether to move the estimate onto the truth first.</param>
    public static Score Of(Instance instance, IEstimate estimate, IMarginals? covariances, bool align)
    {
        var dataset = instance.TrueMeasurements;
        var score = WithoutTruth(dataset, estimate);
        if (instance.Truth is not { } truth)
        {
            return score;
        }

        // Covariances are on the solver's own axes, so they can be scored only where those are the truth's.
        var sharesFrame = !truth.HasOwnFrame && (!align || KeepsFixedPoses(dataset, estimate));
        var coversPoses = truth.Values.PoseIds.AsSpan().SequenceEqual(dataset.PoseIds.AsSpan());
        var hasTruePoses = !truth.IsOptimum && !truth.IsPositionsAlone;
        var hasNees = covariances is not null && hasTruePoses && sharesFrame && coversPoses;
        var placed = FreeFrame.AtHolds(dataset, estimate);
        return score with
        {
            Error = EstimateError.Of(placed, truth, align || truth.HasOwnFrame, withRelative: false),
            Nees = hasNees ? Scoring.Nees.OfPoses(estimate, covariances!, truth) : null,
        };
    }

    public static Score WithoutTruth(FactorGraph dataset, IEstimate estimate)
    {
        double? chi2 = estimate.LandmarkIds.Length == dataset.LandmarkCount ? dataset.Chi2(estimate) : null;
        var rounding = OutputRounding.Of(estimate);
        var explained = chi2 is { } written && double.IsFinite(written)
            ? rounding?.Chi2Explained(dataset, estimate, written)
            : null;
        var isDenied = explained is { } part && !OutputRounding.IsAllowed(dataset, part);
        return new(chi2, null, null)
        {
            Dataset = dataset,
            Chi2Rounding = isDenied ? 0 : explained,
            Chi2Denied = isDenied ? explained : null,
            Held = HeldError.Of(dataset, estimate, rounding),
        };
    }

    /// <summary>The chi2 of the minimum nearest to the run's reference start; null if it has none.</summary>
    public static double? ReferenceOf(Instance instance) =>
        instance.ReferenceStart is { } start
            ? MinimumNear(instance.TrueMeasurements, start, ReferenceIterations)
            : null;

    /// <summary>Null unless rounding, too large to allow for, is most of what keeps chi2 from the optimum.</summary>
    /// <param name="dataset">What was scored on.</param>
    /// <param name="estimate">What was scored.</param>
    /// <param name="reference">The optimum's chi2; if it is null, the minimum near the estimate stands in.</param>
    public string? DigitsWarning(FactorGraph dataset, IEstimate estimate, double? reference)
    {
        if (Chi2Denied is not { } denied)
        {
            return null;
        }

        // Far from a minimum chi2 is so steep that the last digit moves it a lot, but the digits are not to blame.
        var excess = Chi2 - (reference ?? MinimumNear(dataset, estimate, SettlingIterations));
        return 2 * denied >= excess
            ? Invariant($"{OutputRounding.TooFewDigits}: rounding may account for {denied:G4} of its chi2 of ")
                + Invariant($"{Chi2:G6}, which is too much to allow for; {OutputRounding.Remedy}")
            : null;
    }

    /// <summary>Chi2 over the reference, less 1.</summary>
    public double? GapTo(double? reference) => (Chi2 + Padding(reference)) / (reference + Padding(reference)) - 1;

    /// <summary>
    /// The part of the gap that is rounding. It never takes the gap below zero: only real digits beat a reference.
    /// </summary>
    public double? RoundingOfGapTo(double? reference)
    {
        var share = Chi2Rounding / (reference + Padding(reference));
        return share is { } most ? Math.Clamp(GapTo(reference)!.Value, 0, most) : null;
    }

    public bool Reaches(double? reference) => GapTo(reference) - (RoundingOfGapTo(reference) ?? 0) <= Reached;

    private static double? MinimumNear(FactorGraph dataset, IEstimate start, int iterations) =>
        LocalMinimum.Near(dataset, start, new() { MaxIterations = iterations }).Answer is { } minimum
            ? dataset.Chi2(minimum)
            : null;

    /// <summary>
    /// A graph without loops has an optimum of zero, so a little is added to both sides of the ratio: so much
    /// that a negligible chi2 still reaches it.
    /// </summary>
    private double Padding(double? reference)
    {
        var padding = reference < MostPadding ? Dataset?.NegligibleChi2 / Reached ?? MostPadding : 0;
        return reference < padding ? padding : 0;
    }

    private static bool KeepsFixedPoses(FactorGraph dataset, IEstimate estimate) => dataset.Held
        .Where(held => held is { Vertex.IsPose: true, Directions: null })
        .All(held => estimate.ValueOf(held.Vertex) == held.Value);
}
