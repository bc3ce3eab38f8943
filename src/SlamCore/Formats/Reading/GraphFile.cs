namespace SlamBench.Formats;

/// <summary>
/// The contents of a g2o, TORO, GTSAM, iSAM, SLAM++, RTAB-Map, hdl_graph_slam or PyFG graph, or of a trajectory,
/// recognised by content. It may be gzipped, and in UTF-8 or UTF-16.
/// Bad input throws an <see cref="InputException"/> that names file, line and cause.
/// </summary>
public sealed class GraphFile
{
    private readonly GraphRecords records;
    private readonly Assembled? assembled;
    private readonly Lazy<IEstimate?> guess, truth;

    internal GraphFile(GraphRecords records, Assembled? assembled, NoiseChoice? noise, IReadOnlyList<string> warnings)
    {
        this.records = records;
        this.assembled = assembled;
        Noise = noise;
        Warnings = [.. warnings, .. records.Table.Warnings];
        guess = new(Is3D ? records.Spatial.Vertices.ToEstimate : records.Planar.Vertices.ToEstimate);
        truth = new(Is3D ? records.Spatial.Truth.ToEstimate : records.Planar.Truth.ToEstimate);
    }

    /// <summary>
    /// Whether it holds 3D records. They are then in <see cref="Dataset3"/> and
    /// <see cref="Vertices3"/>, and the planar properties are null.
    /// </summary>
    public bool Is3D => records.Spatial.First is not null;

    /// <summary>The planar measurements; null if the file has none.</summary>
    public Dataset? Dataset => Measurements?.Face as Dataset;

    /// <summary>The 3D measurements; null if the file has none.</summary>
    public Dataset3? Dataset3 => Measurements?.Face as Dataset3;

    /// <summary>The 3D vertex lines; null if there are none.</summary>
    public Estimate3? Vertices3 => Guess as Estimate3;

    /// <summary>
    /// The vertex lines; null if there are none. Solvers never see them, except the values of fixed vertices.
    /// </summary>
    public Estimate? Vertices => Guess as Estimate;

    /// <summary>
    /// The <c>TRUEVERTEX2</c> and <c>TRUELANDMARK</c> lines, or the vertex lines of planar PyFG; null if there are
    /// none.
    /// </summary>
    public Estimate? Truth => KnownTruth as Estimate;

    /// <summary>The vertex lines of 3D PyFG; null if there are none.</summary>
    public Estimate3? Truth3 => KnownTruth as Estimate3;

    /// <summary>
    /// The layout in which <c>EDGE2</c>, <c>EDGE</c>, <c>ODOMETRY</c>, <c>LANDMARK</c> and <c>EDGE3</c> lines were
    /// read; null if there are none.
    /// </summary>
    public NoiseFormat? NoiseFormat => Noise?.Format;

    /// <summary>What was skipped or is doubtful.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal string Name => records.Name;

    internal NoiseChoice? Noise { get; }

    internal FactorGraph? Measurements => assembled?.Graph;

    internal IEstimate? Guess => guess.Value;

    internal IEstimate? KnownTruth => truth.Value;

    /// <summary>
    /// Whether no measurement says in which frame the truth is given, so that estimates are aligned to it.
    /// </summary>
    internal bool TruthHasOwnFrame => records.PyFg is { Any: true, HasPriors: false };

    /// <summary>
    /// The truth, moved rigidly if need be, so that it has the graph's fixed pose where a solver does.
    /// </summary>
    internal IEstimate? TruthInFrame => TruthHasOwnFrame && Measurements is { } graph && KnownTruth?.Covers(graph) == true
        ? FreeFrame.AtFixedPose(graph, KnownTruth.ArrangedFor(graph))
        : KnownTruth;

    /// <inheritdoc cref="PyFgRecords.Times"/>
    internal IReadOnlyDictionary<(VertexId, VertexId?), double> Times => records.PyFg.Times;

    /// <summary>Reads a file.</summary>
    public static GraphFile Read(string path, ReadOptions? options = null)
    {
        using var file = TextInput.OpenFile(path);
        return FromStream(file, path, options);
    }

    /// <summary>Reads a stream to its end, calling it <paramref name="name"/> in errors.</summary>
    public static GraphFile FromStream(Stream stream, string name, ReadOptions? options = null) =>
        new GraphParser(name, options ?? new()).Parse(stream).Assemble();

    /// <summary>The planar measurements, which the file must have.</summary>
    public Dataset RequireDataset() => RequireMeasurements().Face as Dataset
        ?? throw InputException.In(Name, "the file is 3D, and a planar graph is needed");

    /// <summary>The 3D measurements, which the file must have.</summary>
    public Dataset3 RequireDataset3() => RequireMeasurements().Face as Dataset3
        ?? throw InputException.In(Name, "the file is planar, and a 3D graph is needed");

    internal FactorGraph RequireMeasurements() =>
        Measurements ?? throw InputException.In(Name, "the file has vertices but no measurements");

    /// <summary>For uses that depend on the size of the noise, and not only on the estimate.</summary>
    internal void RequireKnownNoise()
    {
        if (Noise is { Doubt: { } doubt, IsUsual: false })
        {
            throw InputException.In(Name, doubt);
        }
    }

    /// <summary>The line of each measurement, in the order of the graph.</summary>
    internal int[] MeasurementLines() => assembled?.Lines() ?? [];

    /// <summary>
    /// The poses and landmarks, in whatever form the file has them.
    /// Ground-truth lines come first for a truth, and last for an estimate.
    /// </summary>
    internal Trajectory ToTrajectory(bool asTruth)
    {
        if (records.Table.Count > 0)
        {
            return records.Table.ToTrajectory();
        }

        var values = asTruth ? KnownTruth ?? Guess : Guess ?? KnownTruth;
        return values is { PoseIds.IsEmpty: false }
            ? Trajectory.Of(values) with { HasOwnFrame = TruthHasOwnFrame }
            : throw InputException.In(Name, "the file has no vertex lines");
    }
}
