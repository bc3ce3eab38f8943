namespace SlamBench.LmGraphSlam;

/// <summary>How a range-bearing sighting is scored. Cartesian sightings are scored alike under both.</summary>
public enum SightingResidual
{
    /// <summary>As a Cartesian error with fixed information: see <see cref="RangeBearing.ToSmooth"/>.</summary>
    Smooth,

    /// <summary>As an error in range and an error in bearing, like GTSAM.</summary>
    RangeBearing,
}

/// <summary>Settings for Levenberg-Marquardt. The defaults suit a start that is already near the optimum.</summary>
public sealed record LmOptions
{
    /// <summary>
    /// A step that gains within a tenth of its prediction leaves about a hundredth of that gain behind.
    /// </summary>
    internal const double ModelError = 0.1;

    /// <summary>The paper's baseline: GTSAM's optimiser as the authors set it up.</summary>
    public static LmOptions Baseline { get; } = new()
    {
        Residual = SightingResidual.RangeBearing,
        InitialDamping = 1e-5,
        MaxDamping = 1e5,
        Tolerance = 1e-12,
        PredictsConvergence = false,
        RefitsPositions = false,
    };

    /// <summary>The defaults, with every step that the last factor can take taken without a new one.</summary>
    internal static LmOptions Quick { get; } =
        new() { FastConvergence = 0.05, LastStepError = 0.5, LeastRetryDamping = 1e-9 };

    /// <summary>The same where a factorisation costs as much as many steps without one, as it does in 3D.</summary>
    internal static LmOptions Thrifty { get; } = new() { SmallGain = 1, FastConvergence = 0.25 };

    /// <summary>The residual of range-bearing sightings.</summary>
    public SightingResidual Residual { get; init; }

    /// <summary>The most accepted steps.</summary>
    public int MaxIterations { get; init; } = 100;

    /// <summary>
    /// The first λ in JᵀJ + λI. It falls tenfold on an accepted step and rises tenfold on a rejected one.
    /// </summary>
    public double InitialDamping { get; init; } = 1e-10;

    /// <summary>The λ at which the search for a step is given up.</summary>
    public double MaxDamping { get; init; } = 1e16;

    /// <summary>A change in cost below this, as a fraction of the cost or absolutely, counts as none.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>
    /// After many good steps λ is lost in rounding, and raising it tenfold would only repeat the step that failed.
    /// </summary>
    internal double LeastRetryDamping { get; init; }

    /// <summary>Whether the previous factor may be used to see that another step would gain nothing.</summary>
    internal bool PredictsConvergence { get; init; } = true;

    /// <summary>
    /// After a step that gains less than this share of the cost, the factor barely changes and can stand in for the
    /// next one.
    /// </summary>
    internal double SmallGain { get; init; } = 1e-2;

    /// <summary>
    /// The previous factor takes further steps for as long as each gains less than this share of the one before.
    /// </summary>
    internal double FastConvergence { get; init; }

    /// <summary>By what share of its prediction the last step, taken with the previous factor, may miss it.</summary>
    internal double LastStepError { get; init; } = ModelError;

    /// <summary>
    /// The search is dropped, as stalled, when <see cref="Patience"/> more steps like its last would not get below
    /// this.
    /// </summary>
    internal double CostToBeat { get; init; } = double.PositiveInfinity;

    internal double Patience { get; init; }

    /// <summary>A search that has not got below <see cref="CostToBeat"/> is also dropped once this holds.</summary>
    internal Func<IEstimate, bool>? LeadsToKnownMinimum { get; init; }

    /// <summary>
    /// Below this cost the tolerance is absolute. It is less where overstated noise must not stop a descent early.
    /// </summary>
    internal double CostUnit { get; init; } = 1;

    /// <summary>Whether a rejected step gets a second chance, with the positions refitted to its headings.</summary>
    internal bool RefitsPositions { get; init; } = true;
}
