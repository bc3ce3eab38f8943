namespace SlamBench.Formats;

/// <summary>An assembler that carries the noise of 3D lines over to g2o's error.</summary>
/// <param name="file">The records.</param>
/// <param name="format">The layout of EDGE3 lines.</param>
/// <param name="isTrial">Whether the layout is only being tried. A line that it does not fit is then no error.</param>
internal sealed class SpatialAssembler(GraphRecords file, NoiseFormat format, bool isTrial)
    : Assembler<Pose3, Point3, PoseEdge3, Sighting3>(file, file.Spatial)
{
    private readonly bool isWholeAngle = file.RotationError == RotationError.Whole;

    protected override bool MayRepair => isTrial || base.MayRepair;

    protected override string Reading => $" when read as {format.Describe(isSpatial: true)}";

    protected override PoseEdge3 WithInformation(in RelativeLine<PoseEdge3> line)
    {
        if (line.IsSettled || !(line.IsAmbiguous || isWholeAngle))
        {
            return line.Values;
        }

        var numbers = SymmetricMatrix.Of(line.Values.Information);
        if (!line.IsAmbiguous)
        {
            return line.Values with { Information = SpatialNoise.FromWholeAngle(numbers).As6x6 };
        }

        var stated = format.Information(numbers)
            ?? throw new InputException($"the noise matrix is not positive definite{Reading}");
        return line.Values with { Information = SpatialNoise.FromEuler(stated, line.Values.Motion.Rotation).As6x6 };
    }

    protected override SymmetricMatrix InformationOf(OtherLine line) =>
        isWholeAngle && !line.IsSettled && line.Row.Kind == SpatialPosePrior.Kind
            ? SpatialNoise.FromWholeAngle(line.Information)
            : line.Information;
}
