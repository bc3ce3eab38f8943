namespace SlamBench.Problems;

/// <summary>
/// A recorded graph as a Monte Carlo experiment. Its truth, or else its optimum, is taken as true, and every
/// measurement is drawn again from its stated noise times the level.
/// </summary>
internal sealed class RedrawnFile : IProblem
{
    private readonly RecordedFile recorded;
    private readonly Lazy<StandInTruth?> standIn;
    private readonly Lazy<IRedrawing> redraw;

    public RedrawnFile(RecordedFile recorded)
    {
        this.recorded = recorded;
        standIn = new(() => recorded.WholeTruth is null ? new(recorded.Dataset, recorded.Optimum) : null);
        redraw = new(() => recorded.Dataset.RedrawingAround(recorded.WholeTruth ?? standIn.Value!.Values));
    }

    public MapEntry Description => recorded.Description with
    {
        HasTruth = true,
        IsAlwaysAligned = null,
        Guess = MapEntry.Reckoned,
        ReferenceFrom = MapEntry.FromTruth,
    };

    public MapEntry Entry => Description with { StandInTruth = standIn.Value?.Fingerprint };

    public IEnumerable<string> Inputs => recorded.Inputs;

    private IEstimate Truth => redraw.Value.Truth;

    public Instance Draw(long seed, NoiseLevels levels, int run)
    {
        var noise = new NoiseStream(StreamKey.OfRun(seed, recorded.Description.Label, levels, run));
        return new(redraw.Value.At(levels.Sensor, noise.Normal), new(Truth)) { ReferenceStart = Truth };
    }

    public Instance Exact(NoiseLevels levels) => new(redraw.Value.At(levels.Sensor, () => 0), new(Truth));
}
