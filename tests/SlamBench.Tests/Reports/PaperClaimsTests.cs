using SlamBench.Results;
using SlamBench.Statistics;

namespace SlamBench.Tests;

public class PaperClaimsTests : Scratch
{
    [Theory]
    [InlineData(new[] { 1.0, 4 }, "too few runs to fit a trend: rfm solved 12, and needs more --runs")]
    [InlineData(new[] { 1.0 }, "it takes rfm at two levels of each noise")]
    public void An_open_claim_gives_its_true_reason(double[] odometry, string reason)
    {
        Grids.Run(PathOf("r"), Grids.Small with { OdometryLevels = odometry, Runs = 3 });
        var claim = new PaperClaims(new(ResultSet.Load(PathOf("r")))).All[2];

        Assert.Equal((null, reason), (claim.Holds, claim.Evidence));
    }
}
