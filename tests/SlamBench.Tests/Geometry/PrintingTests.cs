namespace SlamBench.Tests;

public class PrintingTests
{
    [Fact]
    public void A_pose_in_space_can_be_printed() =>
        Assert.Contains("Rotation3 { X = 0, Y = 0.6, Z = 0, W = 0.8 }", new Pose3(default, new(0, 0.6, 0, 0.8)).ToString());
}
