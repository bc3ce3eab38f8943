using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>The steps that take an estimate into the world's frame, whose faults a descent would hide.</summary>
public class FrameTests
{
    private const string Edge = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n";

    [Fact]
    public void In_a_fit_a_weight_counts_as_so_many_copies() => Property.ForSeeds(3, random =>
    {
        PoseMatch[] matches =
            [.. Enumerable.Range(1, 4).Select(weight => new PoseMatch(Any(), Any(), Isotropic(weight), default))];
        var copies = matches.SelectMany(match =>
            Enumerable.Repeat(match with { PositionInformation = Isotropic(1) }, (int)match.PositionWeight));

        var slip = FrameFit.Of([.. matches], null).Between(FrameFit.Of([.. copies], null));

        Assert.InRange(slip.Position.Length + slip.Rotation.Radians, 0, 1e-7);

        Pose3 Any() => new(Worlds3.Draw(random, 5), Rotation3.Identity);

        static Symmetric3x3 Isotropic(double weight) => Symmetric3x3.Diagonal(weight, weight, weight);
    });

    [Fact]
    public void Dead_reckoning_takes_its_heading_from_a_prior()
    {
        var poses = DeadReckoning.Of(Worlds.Parse(Edge + "EDGE_PRIOR_SE2 1 5 7 2 1 0 0 1 0 1").RequireDataset()).Poses;

        var slip = poses[0].Between(new(5 - Math.Cos(2), 7 - Math.Sin(2), 2));

        Assert.InRange(slip.Position.Length + Math.Abs(slip.Theta), 0, 1e-12);
    }

    [Fact]
    public void Exact_data_in_space_is_moved_onto_its_fixed_landmarks_and_needs_no_descent()
    {
        var (free, truth) = Worlds3.Mixed(new(1), noise: 0);
        var text = $"{Worlds3.Text(free.Graph.Released(), truth)}FIX 100 101 102\n";

        var result = SolverCatalog.Create3("spectral").Solve(Worlds.Parse(text).RequireDataset3());

        Worlds3.AssertNear(truth, result.Estimate3, 1e-6);
        Assert.InRange(result.Iterations, 0, 2);
    }

    [Fact]
    public void An_edge_that_is_completed_from_a_guess_costs_there_what_it_did()
    {
        Pose2 guess = new(3, 1, 1.2);
        PoseEdge ofPosition = new(0, 1, new(2, 4, 0), new(50, 10, 0, 3, 0, 0));
        PoseEdge ofHeading = new(0, 1, new(1e6, 0, 1), Symmetric3x3.Diagonal(0, 0, 100));

        Near.Equal(50 * 1 - 2 * 10 * 3 + 3 * 9, CostOf(Grounding.Completed(ofPosition, guess)), 1e-6);
        Near.Equal(100 * 0.2 * 0.2, CostOf(Grounding.Completed(ofHeading, guess)), 1e-6);

        double CostOf(PoseEdge edge)
        {
            var builder = new DatasetBuilder();
            builder.AddPoseEdge(0, 1, edge.Motion, edge.Information);
            return ChiSquared.Of(builder.Build(), new([0, 1], [default, guess], [], []));
        }
    }

    [Theory]
    [MemberData(nameof(GaugeTests.Names), MemberType = typeof(GaugeTests))]
    public void Every_solver_takes_a_sighting_along_one_axis(string name)
    {
        const string Sightings = """
            EDGE_SE2_XY 0 7 2 1 4 0 4
            EDGE_SE2_XY 0 8 3 -1 4 0 4
            EDGE_SE2_XY 1 7 1 1 4 0 0
            EDGE_SE2_XY 1 8 2 -1 0 0 4
            """;
        var expected = new Estimate([0, 1], [default, new(1, 0, 0)], [7, 8], [new(2, 1), new(3, -1)]);

        var result = SolverCatalog.Create(name).Solve(Worlds.Parse(Edge + Sightings).RequireDataset());

        Near.Equal(expected, result.Estimate!, 1e-6);
    }

    [Fact]
    public void A_free_turn_about_the_held_pose_itself_is_undone()
    {
        var dataset = Worlds.Parse(Edge + "EDGE_PRIOR_SE2_XY 0 0 0 1 0 1").RequireDataset();
        var held = new Estimate([0, 1], [default, new(1, 0, 0)], [], []);

        Near.Equal(held, (Estimate)FreeFrame.AtHolds(dataset, held.MovedBy(new(0, 0, 0.7))), 1e-6);
    }

    [Fact]
    public void A_trajectory_without_the_landmarks_that_place_it_is_scored_where_it_is()
    {
        var dataset = Worlds.Parse(Edge + "EDGE_SE2_XY 1 7 1 0 1 0 1\nVERTEX_XY 7 2 0\nFIX 7").RequireDataset();
        var truth = new Estimate([0, 1], [default, new(1, 0, 0)], [7], [new(2, 0)]);
        var found = new Estimate([0, 1], [new(0, 3, 0), new(1, 3, 0)], [], []);

        var score = Score.Of(new Instance(dataset) { Truth = new(truth) }, found, null, align: false);

        Assert.Equal(3, score.Error!.RmsePosition, 1e-12);
        Assert.Null(score.Held);
    }
}
