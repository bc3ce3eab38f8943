namespace SlamBench.Formats;

/// <summary>Makes a dataset of a file's records under one noise layout, and says what it left out or mended.</summary>
internal sealed class DatasetAssembler : Assembler
{
    private readonly GraphRecords records;
    private readonly NoiseFormat format;
    private readonly bool isTrial;
    private readonly DatasetBuilder builder = new();
    /// <param name="records">The file.</param>
    /// <param name="format">How to read the ambiguous lines.</param>
    /// <param name="isTrial">Whether the layout is only being tried, so that a line which it does not fit gets a stand-in for its noise.</param>
    public DatasetAssembler(GraphRecords records, NoiseFormat format, bool isTrial)
        : base(records)
    {
        (this.records, this.format, this.isTrial) = (records, format, isTrial);
        AddMeasurements();
        UseVertices(records.Vertices.Poses, records.Vertices.Landmarks, default, builder.FixPose, builder.FixLandmark);
        Dataset = Build();
    }

    public Dataset Dataset { get; }

    public override IDataset Measurements => Dataset;

    /// <summary>The line of each measurement, in the order in which the builder took them.</summary>
    public MeasurementLines Lines { get; } = new();

    public override List<string> Warnings
    {
        get
        {
            List<string> warnings = [.. base.Warnings, .. Repeats(Dataset.PoseEdges.AsSpan(), Dataset.Sightings.AsSpan())];
            foreach (var hold in Dataset.GaugeHolds)
            {
                var part = hold.Information.Position.Trace > 0 ? hold.Information.TT > 0 ? "part" : "the position" : "the heading";
                warnings.Add($"the priors and fixed landmarks leave the frame partly free, so {part} of pose {Dataset.PoseIds[hold.Pose]} is held at its given value");
            }

            return warnings;
        }
    }

    public override int[] LinesInDatasetOrder() => Lines.InOrderOf(Dataset, builder);

    protected override bool HasPose(VertexId id) => builder.HasPose(id);

    protected override bool HasLandmark(VertexId id) => builder.HasLandmark(id);

    protected override IEnumerable<int> LinesOf(VertexId pose) =>
        records.Edges.Where(edge => edge.From == pose || edge.To == pose).Select(edge => edge.Line)
            .Concat(records.Sightings.Where(sighting => sighting.Pose == pose).Select(sighting => sighting.Line));

    private void AddMeasurements()
    {
        var line = 0;
        try
        {
            foreach (var edge in records.Edges)
            {
                line = edge.Line;
                AddEdge(edge);
            }

            foreach (var sighting in records.Sightings)
            {
                line = sighting.Line;
                AddSighting(sighting);
            }

            foreach (var prior in records.Priors)
            {
                line = prior.Line;
                AddPrior(prior);
            }
        }
        catch (InputException e)
        {
            throw InputException.At(records.Name, line, e.Message);
        }
    }

    private void AddEdge(in EdgeLine edge)
    {
        if (IsSelfEdge(edge.From, edge.To, edge.Line))
        {
            return;
        }

        if (edge is { IsAmbiguous: false, Numbers.TT: <= 0 } && NoiseFormat.Toro.Information(edge.Numbers) is { HasFullRank: true })
        {
            throw new InputException(
                "the information matrix is not positive definite in EDGE_SE2's order (xx xy xt yy yt tt), but is in TORO's (xx xy yy tt xt yt); "
                + "if it is TORO's, change the tag to EDGE2");
        }

        var information = edge.IsAmbiguous ? format.Information(edge.Numbers) ?? Misfit() : edge.Numbers;
        if (Usable(information, edge.Line, edge.IsAmbiguous) is { } usable)
        {
            builder.AddPoseEdge(edge.From, edge.To, edge.Motion, usable);
            Lines.Edges.Add(edge.Line);
        }
    }

    private void AddSighting(in SightingLine line)
    {
        var values = line.Values;
        if (!values.IsRangeBearing)
        {
            var (position, numbers) = values.Cartesian;
            var information = line.IsAmbiguous ? format.Information(numbers) ?? Misfit().Position : numbers;
            if ((information.HasFullRank ? information : Usable(new(information, default, 0), line.Line, line.IsAmbiguous)?.Position) is not { } usable)
            {
                return;
            }

            values = new(0, 0, new RelativePosition(position, usable));
        }

        builder.Add(line.Pose, line.Landmark, values);
        Lines.Sightings.Add(line.Line);
    }

    private void AddPrior(PriorLine prior)
    {
        // A pose prior with no information is meant for g2o, and is no mistake: see G2oGauge.
        if (prior.IsOfPose && prior.Information == default)
        {
            return;
        }

        if (Usable(prior.Information, prior.Line, isAmbiguous: false) is not { } information)
        {
            return;
        }

        if (prior.IsOfPose)
        {
            builder.AddPosePrior(prior.Id, prior.Value, information);
            Lines.PosePriors.Add(prior.Line);
        }
        else if (builder.HasLandmark(prior.Id))
        {
            builder.AddLandmarkPrior(prior.Id, prior.Value.Position, information.Position);
            Lines.LandmarkPriors.Add(prior.Line);
        }
        else if (builder.HasPose(prior.Id) && records.Vertices.Landmarks.ValueOf(prior.Id) is null)
        {
            throw new InputException($"EDGE_PRIOR_XY is a prior on a landmark, but {prior.Id} is a pose; a pose's position takes EDGE_PRIOR_SE2_XY");
        }
        else
        {
            Remark("priors on landmarks that are never sighted, which are left out", prior.Line);
        }
    }

    private Symmetric3x3 Misfit() =>
        isTrial ? Symmetric3x3.Diagonal(1, 1, 1) : throw new InputException($"the noise matrix is not positive definite when read as {format.Describe()}");

    /// <summary>The information, mended if that is allowed; null if there is none.</summary>
    private Symmetric3x3? Usable(in Symmetric3x3 information, int line, bool isAmbiguous)
    {
        if (information.HasFullRank)
        {
            return information;
        }

        var reading = isAmbiguous ? $" when read as {format.Describe()}" : "";
        return Usable(SymmetricMatrix.Of(information), line, isTrial || records.Options.RepairInformation, reading)?.As3x3;
    }

    private Dataset Build()
    {
        if (records.Vertices.Landmarks.Ids.Exists(id => builder.HasPose(id) && records.Vertices.Poses.ValueOf(id) is null))
        {
            RequireNoSwappedIds(line => records.Vertices.Landmarks.ValueOf(line.Pose) is not null);
        }

        try
        {
            return builder.Build(first => records.Vertices.Poses.ValueOf(first) ?? default);
        }
        catch (InputException e)
        {
            RequireNoSwappedIds(_ => true);
            throw Located(e);
        }
    }

    private void RequireNoSwappedIds(Predicate<SightingLine> isSuspect)
    {
        HashSet<VertexId> poses = [.. records.Vertices.Poses.Ids, .. records.Edges.SelectMany(edge => new[] { edge.From, edge.To })];
        var at = records.Sightings.FindIndex(line => !poses.Contains(line.Pose) && poses.Contains(line.Landmark) && isSuspect(line));
        if (at >= 0)
        {
            var line = records.Sightings[at];
            throw Swapped(line.Line, line.Pose, line.Landmark);
        }
    }
}
