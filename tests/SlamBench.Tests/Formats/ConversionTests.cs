namespace SlamBench.Tests;

public class ConversionTests
{
    private const string Edge = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n";
    private const string Seen = "EDGE_SE2_XY 1 7 2 0 1 0 1\n";
    private const string Prior = "EDGE_PRIOR_SE2 0 0 0 0 1 0 0 1 0 1\n";

    private const string InSpace = """
        PARAMS_SE3OFFSET 0 0 0 0 0 0 0 1
        VERTEX_TRACKXYZ 7 1 0 0
        EDGE_SE3_TRACKXYZ 3 7 0 1 0 0 1 0 0 1 0 1
        FIX 7

        """;

    [Theory]
    [InlineData(Edge, GraphFormat.Tum, "only the trajectory")]
    [InlineData(Edge + "TRUEVERTEX2 0 0 0 0", GraphFormat.G2o, "a place for ground truth")]
    [InlineData(Edge + "BR 1 7 0 2 0.1 0.1\nVERTEX_XY 7 3 0", GraphFormat.Graph, "landmark vertices are left out")]
    [InlineData(Edge + "BR 1 7 0 2 0.1 0.1", GraphFormat.G2o, "smooth Cartesian form")]
    [InlineData(Edge + Seen, GraphFormat.Graph, "GTSAM replaces the noise")]
    [InlineData(Edge + Prior, GraphFormat.Graph, "GTSAM does not load")]
    [InlineData(Edge + "EDGE_SE2_XY 1 0 2 0 1 0 1", GraphFormat.G2o, "share an id with a pose")]
    public void What_a_format_cannot_carry_is_named(string text, GraphFormat format, string loss) =>
        Assert.Contains(loss, Assert.Single(new Conversion(Worlds.Parse(text), format).Losses()));

    [Theory]
    [InlineData(Edge + Seen + Prior, GraphFormat.G2o)]
    [InlineData(Edge + "BR 1 7 0 2 0.1 0.1\nTRUEVERTEX2 0 0 0 0", GraphFormat.Graph)]
    [InlineData("VERTEX_SE2 0 1 2 3", GraphFormat.Tum)]
    public void What_it_carries_whole_is_converted_in_silence(string text, GraphFormat format) =>
        Assert.Empty(new Conversion(Worlds.Parse(text), format).Losses());

    [Theory]
    [InlineData(Edge + "EDGE_PRIOR_SE2_XY 0 0 0 1 0 1\nEDGE_PRIOR_SE2_XY 1 1 0 1 0 1\n")]
    [InlineData(InSpace)]
    public void The_line_that_stops_g2o_fixing_a_pose_changes_nothing_for_us(string text)
    {
        var file = Worlds.Parse(text);
        var advice = Assert.Single(new Conversion(file, GraphFormat.G2o).Losses());

        var amended = Worlds.Parse(text + advice.Split('\'')[^2]);

        Assert.StartsWith("no pose is fixed", advice);
        Assert.Equal(file.Warnings, amended.Warnings);
        Assert.Equal(Worlds3.Text(file.RequireMeasurements()), Worlds3.Text(amended.RequireMeasurements()));
    }

    [Fact]
    public void A_prior_in_space_that_has_information_is_not_dropped_like_that_line()
    {
        var empty = G2oGauge.EmptyPrior(Worlds.Parse(InSpace).RequireMeasurements());

        Assert.Empty(Worlds.Parse(InSpace + empty).RequireMeasurements().Others);
        Assert.Single(Worlds.Parse(InSpace + empty[..^1] + "1").RequireMeasurements().Others);
    }
}
