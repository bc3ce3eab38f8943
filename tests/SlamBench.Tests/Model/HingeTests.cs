namespace SlamBench.Tests;

public class HingeTests
{
    private const string TwoRobots = """
        EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1
        EDGE_SE2 10 11 1 0 0 1 0 0 1 0 1
        EDGE_SE2_XY 0 100 1 1 1 0 1
        EDGE_SE2_XY 10 100 2 1 1 0 1
        EDGE_SE2_XY 11 101 3 1 1 0 1

        """;

    [Fact]
    public void A_robot_that_shares_one_landmark_can_turn_about_it() =>
        Assert.Contains("only one landmark and no pose edge join pose 10", Assert.Single(Worlds.Parse(TwoRobots).Warnings));

    [Theory]
    [InlineData("EDGE_SE2_XY 1 101 2 1 1 0 1")]
    [InlineData("EDGE_SE2 1 10 1 0 0 1 0 0 1 0 1")]
    [InlineData("VERTEX_SE2 0 0 0 0\nVERTEX_SE2 10 -1 0 0\nFIX 0 10")]
    [InlineData("VERTEX_SE2 0 0 0 0\nVERTEX_XY 101 3 1\nFIX 0 101")]
    public void Anything_more_holds_it(string more) => Assert.Empty(Worlds.Parse(TwoRobots + more).Warnings);
}
