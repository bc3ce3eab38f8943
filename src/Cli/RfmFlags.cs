using SlamBench.Cli.Commands;
using SlamBench.RfmSlam;

namespace SlamBench.Cli;

/// <summary>The options of the commands that can run RFM-SLAM.</summary>
internal sealed class RfmFlags(SlamCommand command)
{
    private static readonly RfmOptions Defaults = new();

    private readonly Option<string> weight = command.Text(
        "--rfm-weight",
        "deviation|variance",
        "Weight RFM-SLAM's rotations by 1/σ, as the paper does, or by 1/σ² [default: deviation]");

    private readonly Option<string> maxEdges = command.Text(
        "--rfm-max-edges",
        "N",
        Invariant($"The most earlier poses that RFM-SLAM pairs one pose with [default: {Defaults.MaxEdgesPerPose}]"));

    public RfmOptions Read(ParseResult parsed) => new()
    {
        Weight = (RotationWeight?)parsed.Choice(weight, "deviation", "variance") ?? Defaults.Weight,
        MaxEdgesPerPose = parsed.Count(maxEdges, least: 0) ?? Defaults.MaxEdgesPerPose,
    };
}
