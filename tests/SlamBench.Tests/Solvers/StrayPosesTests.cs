using SlamBench.LmGraphSlam;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class StrayPosesTests
{
    private const int Poses = 2000;

    [Theory]
    [InlineData(new[] { 1 }, true)]
    [InlineData(new[] { 700, 701 }, true)]
    [InlineData(new[] { 700, Poses - 1 }, true)]
    [InlineData(new[] { 700, 900, 1100 }, false)]
    public void A_few_strays_come_back_and_more_are_not_tried(int[] strays, bool comeBack)
    {
        var (dataset, truth) = Tangles.InSpace(seed: 1, Poses, loops: 20, landmarks: 0, radians: 0.01);

        Assert.Equal(comeBack, ComeBack(dataset, truth, strays));
    }

    [Fact]
    public void A_stray_that_nothing_turns_back_stays()
    {
        var (dataset, truth) = Tangles.InSpace(seed: 1, Poses, loops: 0, landmarks: 0, radians: 0.01);
        var builder = new DatasetBuilder3();
        foreach (var (from, to, motion, information) in dataset.PoseEdges)
        {
            builder.AddPoseEdge(from, to, motion, to < Poses - 1 ? information : new(information.Position, default));
        }

        Assert.False(ComeBack(builder.Build(), truth, [Poses - 1]));
    }

    [Fact]
    public void A_graph_with_sightings_gets_a_whole_descent()
    {
        var (dataset, truth) = Tangles.InSpace(seed: 1, Poses, loops: 20, landmarks: 1, radians: 0.01);

        Assert.False(ComeBack(dataset, truth, [700]));
    }

    private static bool ComeBack(Dataset3 dataset, Estimate3 truth, int[] strays)
    {
        var minimum = (Estimate3)LocalMinimum.Near(dataset, truth, new LmOptions()).Answer!;
        Rotation3[] seed = [.. minimum.Poses.Select(pose => pose.Rotation)];
        Array.ForEach(strays, pose => seed[pose] *= Rotation3.About(new(1, 1, 0)));
        return StrayPoses.ComeBack(dataset, minimum, seed, radians: 1);
    }
}
