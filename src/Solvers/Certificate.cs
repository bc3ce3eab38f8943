using static System.FormattableString;

namespace SlamBench.Solvers;

/// <summary>
/// What can be proved of an estimate's chi2: a bound that no estimate of the graph gets below, as long as it leaves the
/// fixed vertices where they are. It needs no ground truth.
/// </summary>
public sealed record Certificate
{
    /// <summary>How near chi2 must be to the bound, as a share of the bound.</summary>
    internal const double Tolerance = 1e-3;

    private const string Undecided = "not proved, which says nothing either way";

    internal Certificate()
    {
    }

    /// <summary>The estimate's.</summary>
    public double Chi2 { get; internal init; }

    /// <summary>Null if nothing was proved, which is no evidence against the estimate.</summary>
    public double? LowerBound { get; internal init; }

    /// <summary>
    /// Whether <see cref="Chi2"/> is within 0.1% of the bound, or as good as zero, with the fixed vertices in place.
    /// </summary>
    public bool IsCertified => Meets(Chi2) && !MovesFixedVertices;

    /// <summary>The chi2 of a minimum that is within 0.1% of the bound; null if none was found.</summary>
    public double? OptimumChi2 => Meets(BestChi2) ? BestChi2 : null;

    /// <summary>All that, in one line for a user.</summary>
    public string Summary => this switch
    {
        { IsCertified: true } => $"proved optimal: no estimate has a chi2 below {Shown(LowerBound)}",
        { MovesFixedVertices: true, LowerBound: not null } =>
            $"not proved: it moves fixed vertices, and with those in place no chi2 is below {Shown(LowerBound)}",
        { OptimumChi2: { } optimum } when !IsRefuted =>
            Invariant($"the proved optimum, whose chi2 is {optimum:G7}, but for the rounding of its digits"),
        { OptimumChi2: { } optimum } =>
            Invariant($"not optimal: chi2 is {Above(optimum)} the proved optimum, which is {optimum:G7}"),
        { IsRefuted: true } =>
            Invariant($"not optimal: chi2 is {Above(BestChi2)} a minimum of {BestChi2:G7}, which is not proved either"),
        { LowerBound: not null } => $"{Undecided}: {Obstacle}. No chi2 is below {Shown(LowerBound)}",
        _ => $"{Undecided}: {Obstacle}",
    };

    /// <summary>Whether a lower chi2 is known, by more than the estimate's digits explain.</summary>
    internal bool IsRefuted => !IsCertified && Chi2 - Chi2Rounding > (1 + Tolerance) * BestChi2 + Negligible;

    /// <summary>The part of chi2 that comes of an estimate with few digits.</summary>
    internal double Chi2Rounding { get; init; }

    /// <summary>The estimate's chi2 once its fixed vertices are put back.</summary>
    internal double PinnedChi2 { get; init; }

    /// <summary>The estimate with the least chi2 that came up, with its fixed vertices in place.</summary>
    internal IEstimate? Best { get; init; }

    internal double BestChi2 { get; init; } = double.PositiveInfinity;

    /// <summary>A difference in chi2 that is only the last digits of exact data.</summary>
    internal double Negligible { get; init; }

    /// <summary>The likeliest reason that there is no proof.</summary>
    internal string? Obstacle { get; init; }

    private bool MovesFixedVertices => Math.Abs(PinnedChi2 - Chi2) > Tolerance * Chi2 + Chi2Rounding + Negligible;

    /// <summary>
    /// Tries the proof at the estimate. If that fails, it is tried at the nearest minimum, and then at <c>auto</c>'s.
    /// </summary>
    /// <exception cref="InputException">The estimate lacks a vertex.</exception>
    public static Certificate Of(Dataset dataset, Estimate estimate) => Prover.Run(dataset, estimate);

    /// <inheritdoc cref="Of(Dataset, Estimate)"/>
    public static Certificate Of(Dataset3 dataset, Estimate3 estimate) => Prover.Run(dataset, estimate);

    /// <summary>Seven digits, rounded down, so that what is printed is still a bound.</summary>
    private static string Shown(double? bound) => Invariant($"{bound * (1 - 5e-7):G7}");

    private bool Meets(double chi2) => LowerBound is { } bound && chi2 - bound <= Tolerance * bound + Negligible;

    private string Above(double chi2) => Chi2 < 2 * chi2
        ? Invariant($"{Chi2 - chi2:G4} ({100 * (Chi2 / chi2 - 1):0.##}%) above")
        : Invariant($"{Chi2 - chi2:G6} above");
}
