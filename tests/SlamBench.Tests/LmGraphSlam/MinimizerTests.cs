using SlamBench.LmGraphSlam;

namespace SlamBench.Tests;

public class MinimizerTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Iterations_allocate_nothing(bool baseline)
    {
        var dataset = Worlds.Simulated("laps:400", 2, 3);
        var options = baseline ? LmOptions.Baseline : new();
        LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), options);
        using var scope = Workspace.Open();
        var refiner = new Refiner(dataset, options.Residual);
        var minimizer = new Minimizer<GraphState>(refiner.Problem, refiner.Cholesky, DeadReckoning.Of(dataset), options);
        var before = Workspace.BytesTaken + GC.GetAllocatedBytesForCurrentThread();

        minimizer.Run();

        Assert.Equal(before, Workspace.BytesTaken + GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(minimizer.Iterations, 3, 100);
    }

    [Fact]
    public void Finishing_with_the_previous_factor_ends_at_the_same_cost() => Property.ForSeeds(20, random =>
    {
        var dataset = Worlds.Simulated("laps:300", random.Next(1, 5), random.Next(1, 3), random.Next());
        var thorough = LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), new() { PredictsConvergence = false, Tolerance = 1e-13 });
        var quick = LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), new());
        Near.Equal(thorough.Cost, quick.Cost, 5e-9);
        Assert.True(quick.Factorizations < thorough.Factorizations);
    });

    [Fact]
    public void Refitting_positions_swings_a_long_route_round_in_a_few_steps()
    {
        var builder = new DatasetBuilder();
        for (var i = 0; i < 2000; i++)
        {
            builder.AddPoseEdge(i, i + 1, new(1, 0, 0), Symmetric3x3.Diagonal(1e4, 1e4, 1));
        }

        var straight = builder.Build();
        var bent = Enumerable.Range(0, 2001).Select(i => i == 0 ? default : new Pose2(1, 0, 1.2).Compose(new(i - 1, 0, 0)));
        var (with, without) = (Minimize(new()), Minimize(new() { RefitsPositions = false }));

        Assert.Equal(0, with.Cost, 1e-6);
        Assert.InRange(2 * with.Factorizations, 0, without.Factorizations);

        SolveResult Minimize(LmOptions options) => LevenbergMarquardt.Minimize(straight, new(straight, [.. bent], []), options);
    }

    [Fact]
    public void Every_exit_has_its_status()
    {
        var dataset = Worlds.Simulated("laps:400", 1, 4);
        var start = DeadReckoning.Of(dataset);
        var scattered = new Estimate(dataset, [.. start.Poses.Select((pose, i) => pose with { Theta = i * i })], start.Landmarks.AsSpan());
        var infinite = new Estimate(dataset, [.. start.Poses.Select(pose => pose with { X = 1e300 })], start.Landmarks.AsSpan());

        Assert.Equal(SolveStatus.Converged, LevenbergMarquardt.Minimize(dataset, start, new()).Status);
        Assert.Equal(SolveStatus.IterationLimit, LevenbergMarquardt.Minimize(dataset, start, new() { MaxIterations = 1 }).Status);
        Assert.Equal(SolveStatus.Stalled, LevenbergMarquardt.Minimize(dataset, scattered, new() { MaxDamping = 2e-10, MaxIterations = 1000, RefitsPositions = false }).Status);
        Assert.Equal(SolveStatus.Failed, LevenbergMarquardt.Minimize(dataset, infinite, new()).Status);
    }

    [Fact]
    public void A_descent_is_dropped_early_only_if_it_cannot_beat_the_given_cost()
    {
        var dataset = Worlds.Simulated("laps:400", 1, 4);
        var options = new LmOptions { PredictsConvergence = false, Tolerance = 1e-13, Patience = 12 };
        var whole = ToBeat(double.PositiveInfinity);

        var (hopeless, hopeful) = (ToBeat(whole.Cost / 2), ToBeat(whole.Cost + 1));

        Assert.Equal(SolveStatus.Stalled, hopeless.Status);
        Assert.InRange(hopeless.Iterations, 1, whole.Iterations - 1);
        Assert.Equal((SolveStatus.Converged, whole.Cost), (hopeful.Status, hopeful.Cost));

        SolveResult ToBeat(double cost) =>
            LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), options with { CostToBeat = cost });
    }

    [Fact]
    public void A_descent_that_leads_to_a_known_minimum_is_dropped_unless_it_is_already_lower()
    {
        var dataset = Worlds.Simulated("laps:400", 1, 4);
        var options = new LmOptions { LeadsToKnownMinimum = _ => true, Patience = 1e9 };
        var whole = ToBeat(double.PositiveInfinity);

        var dropped = ToBeat(whole.Cost);

        Assert.Equal(SolveStatus.Converged, whole.Status);
        Assert.Equal((SolveStatus.Stalled, 1), (dropped.Status, dropped.Iterations));

        SolveResult ToBeat(double cost) =>
            LevenbergMarquardt.Minimize(dataset, DeadReckoning.Of(dataset), options with { CostToBeat = cost });
    }

    [Fact]
    public void A_rough_last_step_saves_factorisations_and_ends_at_the_same_cost()
    {
        var saved = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var (dataset, truth) = Tangles.Planar(seed, poses: 60, loops: 20, landmarks: 0, radians: 0.4);
            var thorough = From(new() { PredictsConvergence = false, Tolerance = 1e-13 });
            var (rough, exact) = (From(LmOptions.Quick), From(LmOptions.Quick with { LastStepError = 0.1 }));

            Near.Equal(thorough.Cost, rough.Cost, 1e-8);
            saved += exact.Factorizations - rough.Factorizations;

            SolveResult From(LmOptions options) => LevenbergMarquardt.Minimize(dataset, truth, options);
        }

        Assert.InRange(saved, 20, 80);
    }
}
