using SlamBench.Scoring;

namespace SlamBench.Tests;

public class PoseTableTests
{
    [Theory]
    [InlineData("1 2 0.5")]
    [InlineData("7 1 2 0.5")]
    [InlineData("7;1;2;0,5")]
    [InlineData("7,1,2,0.5")]
    [InlineData("7, 1, 2, 0.5")]
    [InlineData("theta,y,x\n0.5,2,1")]
    [InlineData("# t x y yaw_deg\n3.5 1 2 28.64788975654116")]
    [InlineData("1700000000.25 1 2 0 0 0 0.247403959 0.968912422")]
    [InlineData("1700000000.25 1 2 0 0 0 -0.2474 -0.96889645")]
    [InlineData("time x y z qw qx qy qz\n1.5 1 2 0 0.968912422 0 0 0.247403959")]
    [InlineData("1403715524907143168,1,2,0,0.968912422,0,0,0.247403959,9,9,9")]
    [InlineData("0.877582562 -0.479425539 0 1 0.479425539 0.877582562 0 2 0 0 1 0")]
    [InlineData("VERTEX_SE2 7 1 2 0.5\nEDGE_SE2 7 7 NaN\nEDGE_SE3:QUAT 1 2 3\nFIX 99")]
    public void Every_form_gives_the_same_pose(string text)
    {
        var slip = new Pose2(1, 2, 0.5).Between(Read(text).Planar!.Single());
        Assert.Equal(0, slip.Position.Length + Math.Abs(slip.Theta), 1e-6);
    }

    [Theory]
    [InlineData("1 2 3 4 5", "has 5 fields")]
    [InlineData("1 2 3\n1 2 3 4", "line 2: the line has 4 fields")]
    [InlineData("0 0 0 0 1 2 3 4", "the quaternion has length")]
    [InlineData("1 2 3 4 5 6 7 8 9 10 11 12", "no rotation")]
    [InlineData("1 0 0 0\n1 5 0 0", "different value on line 1")]
    public void What_is_no_trajectory_is_refused(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_camera_track_is_seen_from_above_its_own_ground()
    {
        // Forward is z, and a left turn is about −y.
        var track = Read("1 0 0 0 0 1 0 0 0 0 1 0\n0 0 -1 -2 0 1 0 0.1 1 0 0 10").FromAbove();
        Assert.Equal(0, (track[1].Position - new Point2(10, 2)).Length + Math.Abs(track[1].Theta - Math.PI / 2), 1e-12);
    }

    [Fact]
    public void Timestamps_take_the_nearest_within_the_limit()
    {
        var (estimate, truth) = (Read("0.104 1 0 0\n0.25 7 0 0\n0.297 3 0 0"), Read("0.3 3 0 0\n0.1 1 0 0\n0.11 9 0 0\n0.2 2 0 0"));
        var (found, actual) = new TrajectoryMatch(estimate, truth).Sides(inPlane: true);
        var error = EstimateError.Of(found, new(actual));

        Assert.Equal((2, 0), (error.Poses, error.RmsePosition));
        Assert.Equal(3, new TrajectoryMatch(estimate, truth, 0.06).Sides(inPlane: true).Estimate.PoseIds.Length);
        Assert.Contains("by their order", Assert.Throws<InputException>(() => new TrajectoryMatch(Read("1 2 3"), truth)).Message);
    }

    private static Trajectory Read(string text) => Worlds.Parse(text, new() { VerticesOnly = true }).ToTrajectory(asTruth: false);
}
