namespace SlamBench.Tests;

/// <summary>What can be told only once all of a file's lines are in.</summary>
public class AssemblerTests
{
    private const string Edge = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n";

    [Theory]
    [InlineData("FIX 0 1", "line 2: FIX names vertex 0, but no vertex line gives its value")]
    [InlineData("VERTEX_SE2 1 1 0 0\nVERTEX_SE2 1 2 0 0", "line 3: pose 1 already has a different value on line 2")]
    [InlineData("VERTEX_XY 7 1 1\nEDGE_SE2_XY 0 1 1 0 1 0 1\nEDGE_SE2_XY 7 1 1 0 1 0 1", "line 4: the ids look")]
    public void Lines_that_do_not_go_together_are_refused(string lines, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Worlds.Parse(Edge + lines)).Message);

    [Fact]
    public void One_fixed_pose_without_a_value_is_the_origin()
    {
        var dataset = Worlds.Parse(Edge + "FIX 1").RequireDataset();

        Assert.Equal<Pose2>([new(-1, 0, 0), default], DeadReckoning.Of(dataset).Poses);
    }

    [Fact]
    public void A_prior_on_one_axis_leaves_both_a_shift_and_a_turn_to_be_held() => Assert.Contains(
        "so part of the position and orientation of pose 0 is held",
        Assert.Single(Worlds.Parse(Edge + "EDGE_PRIOR_SE2_XY 1 5 0 4 0 0").Warnings));

    [Fact]
    public void Our_comment_settles_noise_that_would_be_read_otherwise()
    {
        const string Line = "ODOMETRY 0 1 1 0 0 20 0 0 20 0 50\n";
        var declared = Worlds.Parse(Line + NoiseLayout.CovarianceDeclaration);

        Assert.Equal(NoiseFormat.Information, Worlds.Parse(Line).NoiseFormat);
        Assert.Equal(1.0 / 50, declared.RequireDataset().PoseEdges[0].Information.TT, 1e-12);
        Assert.Empty(declared.Warnings);
    }

    [Fact]
    public void A_sighting_is_not_read_as_far_less_certain_than_its_landmark_is_distant()
    {
        Assert.Equal(NoiseFormat.Information, Worlds.Parse("LANDMARK 0 7 1 0 400 0 400").NoiseFormat);
        Assert.Equal(NoiseFormat.Covariance, Worlds.Parse("LANDMARK 0 7 100 0 400 0 400").NoiseFormat);
    }
}
