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

    /// <exception cref="InputException">The file or its truth cannot be read, or the layout of its noise is in doubt.</exception>
    public RecordedFile(DatasetName name, ReadOptions options, Action<string> warn, StartingGuess start = default)
    {
        this.name = name;
        var digest = Digest.OfFile(name.Path)!;
        var file = GraphFile.Read(name.Path, Catalogue.Names(name.Source) ? options with { RepairInformation = true } : options);
        Dataset = file.RequireMeasurements();
        file.RequireKnownNoise();
        foreach (var warning in file.Warnings.Concat(file.Noise is { Evidence: not null } noise ? [noise.Describe()] : []))
        {
            warn($"{name.Label}: {warning}");
        }

        var truth = name.TruthPath is { } truthPath ? ReadTruth(truthPath, warn) : file.Truth is { } own ? new(own) : null;
        if (truth is not null && !truth.Values.PoseIds.Intersect(Dataset.PoseIds).Any())
        {
            throw InputException.In(name.TruthPath ?? name.Path, "the truth has no pose id in common with its dataset");
        }

        WholeTruth = truth is { IsPositionsAlone: false } && truth.Values.Covers(Dataset) ? truth.Values.ArrangedFor(Dataset) : null;
        if (truth is not null && WholeTruth is null)
        {
            var lack = truth.IsPositionsAlone ? "has no orientations, so only positions are scored," : "lacks some vertices, so";
            warn($"{name.Label}: its truth {lack} there is no floor, and --noise starts from the optimum instead");
        }

        var vertices = start == StartingGuess.File ? file.Guess : null;
        instance = new(Dataset, WholeTruth is null ? truth : new(WholeTruth)) { Guess = Dataset.Complete(vertices) };
        published = options.NoiseFormat == NoiseFormat.Auto ? Catalogue.All.FirstOrDefault(known => known.Sha256 == digest && known.BestChi2 is not null) : null;
        optimum = new(() => SolverCatalog.Optimum(Dataset) ?? throw InputException.In(name.Path, "no solver finds an estimate of it to compare with"));
        Description = Describe(file, digest, options, start);
        entry = new(() => Description with
        {
            Reference = published?.BestChi2 ?? Dataset.Chi2(Optimum),
            ReferenceFrom = published is null ? "auto" : MapEntry.FromCatalogue,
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
        return new(InputException.Blaming(path, () => numbered.ToEstimateFor(Dataset))) { IsPositionsAlone = truth.IsPositionsAlone };
    }

    private MapEntry Describe(GraphFile file, string digest, ReadOptions options, StartingGuess start)
    {
        var truthDigest = name.TruthPath is null ? "" : $"+{Digest.OfFile(name.TruthPath)}";
        var layout = file.NoiseFormat is { } format ? $"+{format.Name()}" : "";
        var (edges, sightings) = (Dataset.Topology.PoseEdges, Dataset.Topology.Sightings);
        var route = edges.Index().Where(edge => edge.Item.JoinsSuccessivePoses).Sum(edge => Dataset.MotionOf(edge.Index).Position.Length);
        return new(name.Label, name.Source, MapKind.Recorded, null, digest + truthDigest + layout, Dataset.PoseCount, Dataset.LandmarkCount, sightings.Length, route, null)
        {
            PoseSize = Dataset.PoseSize,
            HasTruth = instance.Truth is not null,
            Guess = file.Guess is null || start == StartingGuess.Odometry ? MapEntry.Reckoned : "the file's vertices",
            Format = file.Dataset?.Sightings.Any(sighting => sighting.IsRangeBearing) == true ? GraphFormat.Graph : GraphFormat.G2o,
            Simulate =
            [
                "--dataset", $"{name.Label}={name.Source}",
                .. options.NoiseFormat == NoiseFormat.Auto ? [] : new[] { "--noise-format", options.NoiseFormat.Name() },
                .. start == StartingGuess.Odometry ? ["--start", "odometry"] : Array.Empty<string>(),
                .. options.RepairInformation ? ["--repair-information"] : Array.Empty<string>(),
                .. options.IgnoreUnknown ? ["--ignore-unknown"] : Array.Empty<string>(),
            ],
        };
    }
}
