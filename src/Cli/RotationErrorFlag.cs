using SlamBench.Cli.Commands;

namespace SlamBench.Cli;

/// <summary>The option by which 3D measurements are written for another tool than they were read from.</summary>
internal sealed class RotationErrorFlag(SlamCommand command, string name, string file)
{
    private readonly Option<string> option = command.Text(
        name, "half|whole", $"The angle that 3D information is on in {file} [default: as --rotation-error, or half]");

    public RotationError Read(ParseResult parsed, ReadOptions reading) =>
        (RotationError?)parsed.Choice(option, SpatialNoise.RotationErrorNames) ?? reading.RotationError ?? default;
}
