namespace SlamBench.Problems;

/// <summary>
/// The true poses and landmarks. Solvers are handed a <see cref="Dataset"/>, which has no way to reach this.
/// </summary>
internal sealed record GroundTruth(IEstimate Values)
{
    /// <summary>
    /// Whether it only stands in for the truth, so that its distance from an estimate says nothing of a covariance.
    /// </summary>
    public bool IsOptimum { get; init; }

    /// <summary>
    /// Whether no measurement gives its frame, so that every estimate is aligned to it before scoring.
    /// </summary>
    public bool HasOwnFrame { get; init; }

    /// <summary>Whether nobody measured its orientations, as with a GPS, so that they mean nothing.</summary>
    public bool IsPositionsAlone { get; init; }
}
