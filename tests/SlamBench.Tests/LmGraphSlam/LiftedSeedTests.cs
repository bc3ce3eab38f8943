using SlamBench.LmGraphSlam;

namespace SlamBench.Tests;

public class LiftedSeedTests
{
    [Fact]
    public void In_space_it_unwinds_a_ring_that_is_twisted_once_round()
    {
        using var scope = Workspace.Open();
        var (builder, sharp) = (new DatasetBuilder3(), Symmetric3x3.Diagonal(100, 100, 100));
        Enumerable.Range(0, 40).ToList().ForEach(i => builder.AddPoseEdge(i, (i + 1) % 40, Pose3.Identity, new(sharp, sharp)));
        var refiner = new Refiner3(builder.Build());
        var twisted = new Estimate3(refiner.Dataset, [.. Enumerable.Range(0, 40).Select(i => new Pose3(default, Rotation3.About(new(Math.Tau * i / 40, 0, 0))))], []);
        var stuck = refiner.Minimize(twisted, new());

        var freed = refiner.Minimize(refiner.Place(LiftedSeed3.From(refiner, stuck.Estimate3!, stuck.Cost)!)!, new());

        Assert.InRange(stuck.Cost, 20, 30);
        Assert.Equal(0, freed.Cost, 1e-6);
    }

    [Fact]
    public void Frees_a_loop_that_refinement_leaves_a_turn_too_far()
    {
        const int Poses = 40;
        var builder = new DatasetBuilder();
        for (var i = 0; i < Poses; i++)
        {
            builder.AddPoseEdge(i, (i + 1) % Poses, new(1, 0, Math.Tau / Poses), Symmetric3x3.Diagonal(10, 10, 100));
        }

        var ring = builder.Build();
        var twice = Enumerable.Range(0, Poses).Select(i => Enumerable.Repeat(new Pose2(1, 0, 2 * Math.Tau / Poses), i).Aggregate(default(Pose2), (pose, step) => pose.Compose(step)));
        var stuck = LevenbergMarquardt.Minimize(ring, new(ring, [.. twice], []), new());

        using var scope = Workspace.Open();
        var relaxation = new ComplexRelaxation(new(ring));
        var freed = LevenbergMarquardt.Minimize(ring, relaxation.Place(LiftedSeed.From(relaxation, stuck.Estimate!, stuck.Cost), correctsHeadings: false)!, new());

        Assert.InRange(stuck.Cost, 50, 200);
        Assert.Equal(0, freed.Cost, 1e-6);
    }
}
