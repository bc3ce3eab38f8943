using SlamBench.Problems;

namespace SlamBench.Contestants;

/// <summary>One run as a program reads it in <c>{input}</c>: a file that g2o would take for the same problem.</summary>
internal sealed class ProgramInput
{
    private readonly FactorGraph original;
    private readonly IEstimate guess;
    private readonly WriteOptions options;

    public ProgramInput(Instance instance, GraphFormat asked, RotationError rotationError = default)
    {
        original = instance.Dataset;
        options = new() { RotationError = rotationError, DropsSwitches = true };
        Format = FormatFor(original.IsSpatial, asked);

        // Ids that the format could not hold give way to the vertices' numbers.
        var keepsIds = Format == GraphFormat.PyFg
            ? original.PoseIds.Concat(original.LandmarkIds).All(id => id.Name is not null)
            : !Conversion.IdProblems(original.PoseIds, original.LandmarkIds, Format).Any();
        Dataset = keepsIds ? original : original.Renamed(
            [.. Enumerable.Range(0, original.PoseCount).Select(number => IdOf('A', number))],
            [.. Enumerable.Range(original.PoseCount, original.LandmarkCount).Select(number => IdOf('L', number))]);
        guess = instance.Guess.Renamed(Dataset.PoseIds, Dataset.LandmarkIds);

        VertexId IdOf(char letter, int number) => Format == GraphFormat.PyFg ? VertexId.Named(letter, number) : number;
    }

    public GraphFormat Format { get; }

    /// <summary>Under the ids that the program sees.</summary>
    public FactorGraph Dataset { get; }

    /// <summary>3D data has no place in the authors' format.</summary>
    public static GraphFormat FormatFor(bool isSpatial, GraphFormat asked) =>
        isSpatial && asked == GraphFormat.Graph ? GraphFormat.G2o : asked;

    public static string FileName(GraphFormat format) => $"run.{format.ToString().ToLowerInvariant()}";

    /// <summary>The line of each measurement, once the input has been written.</summary>
    public List<int> MeasurementLines { get; private set; } = [];

    public void Write(TextWriter output)
    {
        MeasurementLines = GraphWriter.WriteAny(output, Format, guess, Dataset, options);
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
