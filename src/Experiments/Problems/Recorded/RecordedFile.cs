using SlamBench.Files;
using SlamBench.Solvers;

namespace SlamBench.Problems;

/// <summary>A graph as it was recorded. Every run has the same data, so more runs only time it better.</summary>
internal sealed class RecordedFile : IProblem
{
    private readonly DatasetName name;
    private readonly Lazy<IEstimate> optimum;
    private readonly Lazy<MapEntry> entry;
    private readonly Instance instance;
    private readonly PublicFile? published;

    /// <exception cref="InputException">
    /// The file or its truth cannot be read, or the layout of its noise is in doubt.
    /// </exception>
    public RecordedFile(DatasetName name, ReadOptions options, Action<string> warn, StartingGuess start = default)
    {
        this.name = name;
        var digest = Digest.OfFile(name.Path)!;
        var reading = Catalogue.Names(name.Source) ? options with { RepairInformation = true } : options;
        var file = GraphFile.Read(name.Path, reading);
        Dataset = file.RequireMeasurements();
        file.RequireKnownNoise();
        foreach (var warning in file.Warnings)
        {
            warn($"{name.Label}: {warning}");
        }

        if (file.Noise is { Evidence: not null } noise)
        {
            warn($"{name.Label}: {noise.Describe()}");
        }

        var truth = TruthOf(file, warn);
        WholeTruth = truth is null ? null : WholeTruthOf(truth, warn);

        var vertices = start == StartingGuess.File ? file.Guess : null;
        instance = new(Dataset, WholeTruth is null ? truth : truth! with { Values = WholeTruth })
        {
            Guess = Dataset.Complete(vertices),
        };
        published = options is { NoiseFormat: NoiseFormat.Auto, RotationError: not RotationError.Whole }
            ? Catalogue.All.FirstOrDefault(known => known.Sha256 == digest && known.BestChi2 is not null)
            : null;
        optimum = new(() => SolverCatalog.Optimum(Dataset)
            ?? throw InputException.In(name.Path, "no solver finds an estimate of it to compare with"));
        Description = Describe(file, digest, options, start);
        entry = new(() => Description with
        {
            Reference = published?.BestChi2 ?? Dataset.Chi2(Optimum),
            ReferenceFrom = published is null ? "auto" : MapEntry.FromCatalogue,
            ReferenceIsProved = published?.IsProved ?? Prover.Run(Dataset, Optimum, asksAuto: false).IsCertified,
        });
    }

    public FactorGraph Dataset { get; }

    /// <summary>In the dataset's order; null unless every vertex has one.</summary>
    public IEstimate? WholeTruth { get; }

    public IEstimate Optimum => optimum.Value;

    /// <summary>The entry without its reference, which takes a solve.</summary>
    public MapEntry Description { get; }

    public MapEntry Entry => entry.Value;

    public IEnumerable<string> Inputs => name.TruthPath is null ? [name.Path] : [name.Path, name.TruthPath];

    public Instance Draw(long seed, NoiseLevels levels, int run) => instance;

    public Instance? Exact(NoiseLevels levels) => WholeTruth is null ? null : instance;

    /// <summary>The truth beside the graph's file, or else the one in it; null if there is neither.</summary>
    private GroundTruth? TruthOf(GraphFile file, Action<string> warn)
    {
        GroundTruth? truth = null;
        if (name.TruthPath is { } truthPath)
        {
            truth = ReadTruth(truthPath, warn);
        }
        else if (file.TruthInFrame is { } own)
        {
            truth = new(own) { HasOwnFrame = file.TruthHasOwnFrame };
        }

        if (truth is not null && !truth.Values.PoseIds.Intersect(Dataset.PoseIds).Any())
        {
            throw InputException.In(name.TruthPath ?? name.Path, "the truth has no pose id in common with its dataset");
        }

        return truth;
    }

    private IEstimate? WholeTruthOf(GroundTruth truth, Action<string> warn)
    {
        if (!truth.IsPositionsAlone && truth.Values.Covers(Dataset))
        {
            return truth.Values.ArrangedFor(Dataset);
        }

        var lack = truth.IsPositionsAlone
            ? "has no orientations, so only positions are scored,"
            : "lacks some vertices, so";
        warn($"{name.Label}: its truth {lack} there is no floor as recorded, and --noise starts from the optimum instead");
        return null;
    }

    private GroundTruth ReadTruth(string path, Action<string> warn)
    {
        var file = GraphFile.Read(path, new() { VerticesOnly = true });
        foreach (var warning in file.Warnings)
        {
            warn($"{path}: {warning}");
        }

        var truth = file.ToTrajectory(asTruth: true);
        var isInOrder = truth.Times is null && truth.Poses.Count == Dataset.PoseCount;
        var ids = truth.Ids ?? (isInOrder ? [.. Dataset.PoseIds.Order(VertexId.Order)] : null);
        var numbered = truth with { Ids = ids, Planar = truth.FromAbove(), LacksOrientation = false };
        var values = InputException.Blaming(path, () => numbered.ToEstimateFor(Dataset));
        return new(values) { IsPositionsAlone = truth.IsPositionsAlone };
    }

    private MapEntry Describe(GraphFile file, string digest, ReadOptions options, StartingGuess start)
    {
        var truthDigest = name.TruthPath is null ? "" : $"+{Digest.OfFile(name.TruthPath)}";
        var layout = file.NoiseFormat is { } format ? $"+{format.Name()}" : "";
        var rotationError = Dataset.IsSpatial && options.RotationError == RotationError.Whole ? "+whole" : "";
        var defaultNoise = options.DefaultNoise is { } noise ? $"+{TextOf(noise)}" : "";
        var routeLength = Dataset.Topology.PoseEdges.Index()
            .Where(edge => edge.Item.JoinsSuccessivePoses)
            .Sum(edge => Dataset.MotionOf(edge.Index).Position.Length);
        var hasRangeBearing = file.Dataset?.Sightings.Any(sighting => sighting.IsRangeBearing) == true;
        return new(
            name.Label,
            name.Source,
            MapKind.Recorded,
            PaperMap: null,
            Fingerprint: digest + truthDigest + layout + rotationError + defaultNoise,
            Dataset.PoseCount,
            Dataset.LandmarkCount,
            Dataset.Topology.Sightings.Length,
            routeLength,
            FailureThreshold: null)
        {
            PoseSize = Dataset.PoseSize,
            HasTruth = instance.Truth is not null,
            IsAlwaysAligned = instance.Truth?.HasOwnFrame == true ? true : null,
            Guess = file.Guess is null || start == StartingGuess.Odometry ? MapEntry.Reckoned : "the file's vertices",
            Format = hasRangeBearing ? GraphFormat.Graph : GraphFormat.G2o,
            Simulate = SimulateOptions(options, start),
        };
    }

    private static string TextOf(EdgeNoise noise) => Invariant($"{noise.Metres:R},{noise.Radians:R}");

    private string[] SimulateOptions(ReadOptions options, StartingGuess start)
    {
        List<string> words = ["--dataset", $"{name.Label}={name.Source}"];
        if (options.NoiseFormat != NoiseFormat.Auto)
        {
            words.AddRange("--noise-format", options.NoiseFormat.Name());
        }

        if (options.RotationError is { } rotationError)
        {
            words.AddRange("--rotation-error", rotationError.Name());
        }

        if (options.DefaultNoise is { } noise)
        {
            words.AddRange("--default-noise", TextOf(noise));
        }

        if (start == StartingGuess.Odometry)
        {
            words.AddRange("--start", "odometry");
        }

        if (options.RepairInformation)
        {
            words.Add("--repair-information");
        }

        if (options.IgnoreUnknown)
        {
            words.Add("--ignore-unknown");
        }

        return [.. words];
    }
}
