using SlamBench.Problems;

namespace SlamBench.Contestants;

/// <summary>One run as a program reads it in <c>{input}</c>: a file that g2o would take for the same problem.</summary>
internal sealed class ProgramInput
{
    private readonly FactorGraph original;
    private readonly IEstimate guess;

    public ProgramInput(Instance instance, GraphFormat asked)
    {
        original = instance.Dataset;
        Format = FormatFor(original.IsSpatial, asked);

        // Ids that g2o could not hold give way to the vertices' numbers.
        var keepsIds = !Conversion.IdProblems(original.PoseIds, original.LandmarkIds, Format).Any();
        Dataset = keepsIds ? original : original.Renamed(
            [.. Enumerable.Range(0, original.PoseCount).Select(id => (VertexId)id)],
            [.. Enumerable.Range(original.PoseCount, original.LandmarkCount).Select(id => (VertexId)id)]);
        guess = instance.Guess.Renamed(Dataset.PoseIds, Dataset.LandmarkIds);
    }

    public GraphFormat Format { get; }

    /// <summary>Under the ids that the program sees.</summary>
    public FactorGraph Dataset { get; }

    /// <summary>3D data has only one format, whatever was asked for.</summary>
    public static GraphFormat FormatFor(bool isSpatial, GraphFormat asked) => isSpatial ? GraphFormat.G2o : asked;

    public static string FileName(GraphFormat format) => format == GraphFormat.G2o ? "run.g2o" : "run.graph";

    /// <summary>The line of each pose edge and then each sighting, once the input has been written.</summary>
    public List<int> MeasurementLines { get; private set; } = [];

    public void Write(TextWriter output)
    {
        var lines = GraphWriter.WriteAny(output, Format, guess, Dataset);
        MeasurementLines = lines[..Dataset.Topology.EdgeAndSightingCount];
        if (Format == GraphFormat.G2o && G2oGauge.WouldPinAPose(Dataset))
        {
            output.Write(G2oGauge.EmptyPrior(Dataset) + "\n");
        }
    }

    /// <summary>Takes an estimate in the dataset's order, perhaps with no landmarks, back to the user's ids.</summary>
    public IEstimate UnderOwnIds(IEstimate estimate) =>
        estimate.Renamed(original.PoseIds, original.LandmarkIds[..estimate.LandmarkIds.Length]);

    /// <summary>Those of the values that belong to the dataset, under the ids that the program sees.</summary>
    public IEstimate UnderProgramIds(IEstimate values)
    {
        var poseIds = original.PoseIds.Zip(Dataset.PoseIds).ToDictionary();
        var landmarkIds = original.LandmarkIds.Zip(Dataset.LandmarkIds).ToDictionary();
        var known = values.ArrangedFor(
            [.. values.PoseIds.Where(poseIds.ContainsKey)],
            [.. values.LandmarkIds.Where(landmarkIds.ContainsKey)]);
        return known.Renamed(
            [.. known.PoseIds.Select(id => poseIds[id])],
            [.. known.LandmarkIds.Select(id => landmarkIds[id])]);
    }
}
