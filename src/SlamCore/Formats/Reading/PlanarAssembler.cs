namespace SlamBench.Formats;

/// <summary>An assembler that reads the noise numbers of ambiguous planar lines in one layout.</summary>
/// <param name="file">The records.</param>
/// <param name="format">The layout.</param>
/// <param name="isTrial">Whether the layout is only being tried. A line that it does not fit is then no error.</param>
internal sealed class PlanarAssembler(GraphRecords file, NoiseFormat format, bool isTrial)
    : Assembler<Pose2, Point2, PoseEdge, Sighting>(file, file.Planar)
{
    protected override bool MayRepair => isTrial || base.MayRepair;

    protected override string Reading => $" when read as {format.Describe()}";

    protected override PoseEdge WithInformation(in RelativeLine<PoseEdge> line)
    {
        var numbers = line.Values.Information;
        if (line.IsAmbiguous)
        {
            return line.Values with { Information = format.Information(numbers) ?? StandIn() };
        }

        if (numbers.TT <= 0 && NoiseFormat.Toro.Information(numbers) is { HasFullRank: true })
        {
            throw new InputException(
                "the information matrix is not positive definite in EDGE_SE2's order (xx xy xt yy yt tt), "
                + "but is in TORO's (xx xy yy tt xt yt); if it is TORO's, change the tag to EDGE2");
        }

        return line.Values;
    }

    protected override Sighting WithInformation(in RelativeLine<Sighting> line) => line.IsAmbiguous
        ? line.Values.With(format.Information(line.Values.Cartesian.Information) ?? StandIn().Position)
        : line.Values;

    private Symmetric3x3 StandIn() => isTrial
        ? Symmetric3x3.Diagonal(1, 1, 1)
        : throw new InputException($"the noise matrix is not positive definite{Reading}");
}
