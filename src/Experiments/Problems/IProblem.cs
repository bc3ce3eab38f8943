namespace SlamBench.Problems;

/// <summary>
/// Where the runs of one map or dataset get their data: a simulation, a recorded file, or a file with redrawn noise.
/// The runner, the results, the gate and the report know no more of it than this.
/// </summary>
internal interface IProblem
{
    MapEntry Entry { get; }

    /// <summary>The entry without whatever takes a solve to fill in.</summary>
    MapEntry Description => Entry;

    /// <summary>The files that it was read from.</summary>
    IEnumerable<string> Inputs { get; }

    /// <summary>The map to keep with the results; null if it has none.</summary>
    Map? Map => null;

    /// <summary>One run. It depends on these arguments and on nothing else.</summary>
    Instance Draw(long seed, NoiseLevels levels, int run);

    /// <summary>
    /// Measurements with the noise model of these levels, and the whole truth, for the floor; null if that is unknown.
    /// </summary>
    Instance? Exact(NoiseLevels levels);
}

/// <summary>One run's data. A solver is handed the dataset alone, and a program the guess as well.</summary>
internal sealed record Instance(FactorGraph Dataset, GroundTruth? Truth = null)
{
    private readonly IEstimate? guess;
    private readonly FactorGraph? trueMeasurements;

    /// <summary>The file's own starting values, or else dead reckoning.</summary>
    public IEstimate Guess { get => guess ?? Dataset.DeadReckoning(); init => guess = value; }

    /// <summary>
    /// Where this run's reference optimum is searched from; null if its problem has one for all runs, or none.
    /// </summary>
    public IEstimate? ReferenceStart { get; init; }

    /// <summary>Which pose edges, and then sightings, were made false; null if none were.</summary>
    public bool[]? IsFalse { get; private init; }

    /// <summary>What an estimate is scored on.</summary>
    public FactorGraph TrueMeasurements
    {
        get => trueMeasurements ?? Dataset;
        private init => trueMeasurements = value;
    }

    public Instance WithOutliers(FactorGraph dataset, bool[] isFalse) => new(dataset, Truth)
    {
        Guess = guess?.ArrangedFor(dataset)!,
        ReferenceStart = ReferenceStart,
        IsFalse = isFalse,
        TrueMeasurements = dataset.Keeping(Array.ConvertAll(isFalse, one => !one)),
    };
}
