using SlamBench.LmGraphSlam;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class AutoSolverTests
{
    [Fact]
    public void Certain_headings_need_no_second_opinion()
    {
        var result = SolverCatalog.Create("auto").Solve(Ring(new(1), sigma: 0.005));

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.InRange(result.Factorizations, 3, 4);
    }

    [Fact]
    public void Landmarks_that_stay_in_view_make_the_tree_certain_enough()
    {
        using var scope = Workspace.Open();
        var map = NamedMap.Load("M2");
        var (dataset, truth) = (map.Simulate(1, new(1, 4), 1), map.Scenario.Plan);
        var turns = EdgeTurns.Of(dataset)!.Value.Span.ToArray();
        var errors = dataset.PoseEdges.Zip(turns, (edge, turn) => Angle.Wrap(truth.Poses[edge.To].Theta - truth.Poses[edge.From].Theta - turn.Radians));

        Near.Equal(1, errors.Zip(turns, (error, turn) => error * error / turn.Variance).Average(), 0.1);
        Assert.InRange(turns.Sum(turn => turn.Variance), 0, 0.25 * dataset.PoseEdges.Sum(edge => 1 / edge.Information.TT));
    }

    /// <summary>Odometry that drifts by up to three turns over the route, which its stated noise does not allow for.</summary>
    [Theory]
    [InlineData(0.002)]
    [InlineData(-0.0056)]
    [InlineData(0.008)]
    [InlineData(-0.016)]
    public void A_biased_tree_is_not_trusted(double radiansPerStep)
    {
        var map = NamedMap.Load("M1");
        for (var run = 1; run <= 3; run++)
        {
            var honest = map.Simulate(1, new(4, 1), run);
            var biased = honest.PoseEdges.Select(edge =>
                edge with { Motion = edge.Motion with { Theta = edge.Motion.Theta + radiansPerStep } });
            var dataset = (Dataset)honest.Graph.With(honest.Graph.Parts with { PoseEdges = [.. biased] });

            Assert.InRange(SolverCatalog.Create("auto").Solve(dataset).Cost, 0, SolverCatalog.Create("spectral").Solve(dataset).Cost * (1 + 1e-6));
        }
    }

    [Fact]
    public void On_a_ring_with_uncertain_headings_it_finds_the_best_winding() => Property.ForSeeds(20, random =>
    {
        var ring = Ring(random, sigma: 0.2);
        var misfit = Angle.Wrap(ring.PoseEdges.Sum(edge => edge.Motion.Theta));
        var best = Enumerable.Range(-2, 5).Min(turns =>
        {
            var share = (misfit + turns * Math.Tau) / ring.PoseCount;
            List<Pose2> poses = [default];
            foreach (var edge in ring.PoseEdges.Where(edge => edge.To > edge.From))
            {
                poses.Add(poses[^1].Compose(edge.Motion with { Theta = edge.Motion.Theta - share }));
            }

            return LevenbergMarquardt.Minimize(ring, new(ring, [.. poses], []), new()).Cost;
        });

        Assert.InRange(SolverCatalog.Create("auto").Solve(ring).Cost, 0, best * (1 + 1e-6));
    });

    [Fact]
    public void Variable_projection_ends_where_LM_does() => Property.ForSeeds(5, random =>
    {
        var (dataset, truth) = Worlds.Mixed(random);
        Near.Equal(LevenbergMarquardt.Minimize(dataset, truth, new()).Cost, SolverCatalog.Create("vp").Solve(dataset).Cost, 1e-7);
    });

    [Theory]
    [InlineData(1, 8)]
    [InlineData(8, 8)]
    [InlineData(8, 16)]
    public void At_high_noise_it_does_as_well_as_starting_from_the_truth(double sensor, double odometry)
    {
        var map = NamedMap.Load("M1");
        for (var run = 1; run <= 4; run++)
        {
            var dataset = map.Simulate(1, new(sensor, odometry), run);
            var fromTruth = LevenbergMarquardt.Minimize(dataset, map.Scenario.Plan, new());
            Assert.InRange(SolverCatalog.Create("auto").Solve(dataset).Cost, 0, fromTruth.Cost * (1 + 1e-6));
        }
    }

    /// <summary>Draws that stay in a higher minimum if the lifting is brief (the first two), or has no momentum.</summary>
    [DataTheory]
    [InlineData("M3500c", 1, 1)]
    [InlineData("M3500c", 1, 3)]
    [InlineData("ringCity", 3, 1)]
    [InlineData("ringCity", 3, 2)]
    public void Where_there_are_many_minima_it_lifts_thoroughly(string name, double level, int draw)
    {
        var dataset = GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireDataset();
        var redraw = dataset.Graph.RedrawingAround(new StandInTruth(dataset, SolverCatalog.Optimum(dataset)!).Values);
        var noisy = (Dataset)redraw.At(level, new NoiseStream(new StreamKey().With(draw).With(level)).Normal);

        var fromTruth = LocalMinimum.Near(noisy, redraw.Truth, new() { MaxIterations = 300 });

        Assert.InRange(SolverCatalog.Create("auto").Solve(noisy).Cost, 0, fromTruth.Cost * (1 + 1e-5));
    }

    private static Dataset Ring(Random random, double sigma)
    {
        const int Poses = 40;
        var builder = new DatasetBuilder();
        for (var i = 0; i < Poses; i++)
        {
            var turn = Math.Tau / Poses + MathNet.Numerics.Distributions.Normal.Sample(random, 0, sigma);
            builder.AddPoseEdge(i, (i + 1) % Poses, new(1, 0, turn), Symmetric3x3.Diagonal(100, 100, 1 / (sigma * sigma)));
        }

        return builder.Build();
    }
}
