namespace SlamBench.Problems;

/// <summary>A map or a dataset as the manifest records it.</summary>
/// <param name="Label">Its name in results, which also keys the noise of its runs.</param>
/// <param name="Source">The name or the file that it came from.</param>
/// <param name="Kind">Whose it is.</param>
/// <param name="PaperMap">The paper's map that it is or imitates, if any.</param>
/// <param name="Fingerprint">What tells it from others, wherever it was read from.</param>
/// <param name="Poses">In each run.</param>
/// <param name="Landmarks">In each run.</param>
/// <param name="Sightings">In each run.</param>
/// <param name="RouteLength">In metres.</param>
/// <param name="FailureThreshold">
/// The RMSE above which a run is catastrophic; null for one that follows from the floor or the extent.
/// </param>
internal sealed record MapEntry(
    string Label,
    string Source,
    MapKind Kind,
    string? PaperMap,
    string Fingerprint,
    int Poses,
    int Landmarks,
    int Sightings,
    double RouteLength,
    double? FailureThreshold)
{
    public const string Reckoned = "dead reckoning";

    public const string FromTruth = "a start at the truth";

    public const string FromCatalogue = "the catalogue";

    /// <summary>
    /// The unknowns of a pose: 3 in the plane and 6 in space. It is also the NEES of an honest solver.
    /// </summary>
    public int PoseSize { get; init; } = 3;

    /// <summary>Whether runs have errors.</summary>
    public bool HasTruth { get; init; } = true;

    /// <summary>
    /// Whether those are only distances from the optimum without outliers, for want of a truth. They have no floor.
    /// Null in a manifest that does not say.
    /// </summary>
    public bool? ErrorsFromOptimum { get; init; }

    /// <summary>
    /// True if estimates are aligned to its truth even without --align, as no measurement gives its frame.
    /// </summary>
    public bool? IsAlwaysAligned { get; init; }

    /// <summary>With such errors, the longest side in metres of the box around that optimum's poses.</summary>
    public double? Extent { get; init; }

    /// <summary>
    /// The fingerprint of the minimum that noise is redrawn around; null if there is a truth, or it was not recorded.
    /// </summary>
    public string? StandInTruth { get; init; }

    /// <summary>The chi2 that every run's gap is measured from; null if each has its own, or none has one.</summary>
    public double? Reference { get; init; }

    /// <summary>In words, where the reference optimum comes from.</summary>
    public string? ReferenceFrom { get; init; }

    /// <summary>Whether that chi2 is proved to be the least; null if that was not tried.</summary>
    public bool? ReferenceIsProved { get; init; }

    /// <summary>In words, the starting values that a program is given.</summary>
    public string Guess { get; init; } = Reckoned;

    /// <summary>Whether those reach the reference already, so that a program has nothing to do.</summary>
    public bool GuessIsOptimum { get; init; }

    /// <summary>
    /// The options that name it to <c>slambench simulate</c>; null for <c>--map</c> with its label and source.
    /// </summary>
    public string[]? Simulate { get; init; }

    /// <summary>The format that holds its runs to the last bit.</summary>
    public GraphFormat Format { get; init; } = GraphFormat.Graph;

    internal bool IsSpatial => PoseSize > 3;

    internal bool IsAgainstOptimum => ErrorsFromOptimum == true;

    internal string Title => Kind.Title(Label);
}
