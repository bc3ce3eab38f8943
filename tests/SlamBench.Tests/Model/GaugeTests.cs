using SlamBench.LmGraphSlam;
using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Priors, fixed landmarks and separate pieces: what is held, and that every solver finds the frame.</summary>
public class GaugeTests
{
    public static TheoryData<string> Names => [.. SolverCatalog.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_solver_finds_a_distant_frame(string name) => Property.ForSeeds(12, random =>
    {
        var (dataset, truth) = Worlds.Placed(random, noise: 0);

        Assert.Empty(dataset.FixedPoses);
        Near.Equal(truth, SolverCatalog.Create(name).Solve(dataset).Estimate!, 1e-4);
    });

    [Fact]
    public void Cost_and_covariances_match_the_definitions() => Property.ForSeeds(6, random =>
    {
        var (dataset, _) = Worlds.Placed(random, distance: 100);
        var solver = SolverCatalog.Create("auto");
        var estimate = solver.Solve(dataset).Estimate!;
        var (residuals, jacobian) = (Residuals.Of(dataset, Residuals.Flatten(estimate), default), Residuals.Jacobian(dataset, Residuals.Flatten(estimate), default));
        var held = dataset.FixedLandmarks.SelectMany(point => new[] { 0, 1 }.Select(i => 3 * dataset.PoseCount + 2 * point.Index + i)).ToList();
        var covariance = Dense.InverseWithout(jacobian.Transpose() * jacobian, held);
        var gradient = jacobian.Transpose() * residuals;

        Near.Equal(residuals * residuals, ChiSquared.Of(dataset, estimate), 1e-9);
        Assert.InRange(gradient * covariance * gradient, 0, 1e-5);
        Assert.Equal(residuals.Count - jacobian.ColumnCount + held.Count, ChiSquared.DegreesOfFreedom(dataset));
        Near.Equal(covariance.SubMatrix(6, 3, 6, 3), Dense.Of(solver.Covariances(dataset, estimate)!.Poses[2]), 1e-5);
    });

    [Theory]
    [InlineData("EDGE_PRIOR_SE2_XY 5 100 200 4 0 4\nEDGE_PRIOR_SE2_XY 5 100 201 4 0 4", "the heading", 2)]
    [InlineData("VERTEX_XY 104 50 60\nFIX 104", "the heading", 0)]
    [InlineData("EDGE_PRIOR_SE2 5 0 0 2.5 0 0 0 0 0 9", "the position", 0)]
    public void A_partly_placed_graph_is_held_no_more_than_it_needs(string tie, string held, double extraChi2)
    {
        var free = Worlds.Mixed(new(1)).Dataset;
        var edges = Worlds.Text(free, GraphFormat.G2o).Split('\n').Where(line => line.StartsWith("EDGE", StringComparison.Ordinal));
        var file = Worlds.Parse(string.Join('\n', edges.Append(tie)));
        var (auto, dataset) = (SolverCatalog.Create("auto"), file.RequireDataset());
        var estimate = auto.Solve(dataset).Estimate!;

        Near.Equal(auto.Solve(free).Cost + extraChi2, ChiSquared.Of(dataset, estimate), 1e-7);
        Assert.Contains(file.Warnings, warning => warning.Contains(held + " of pose 0"));
        Assert.NotNull(auto.Covariances(dataset, estimate));
    }

    [Theory]
    [InlineData("VERTEX_XY 104 0 0\nFIX 104", 0, 0.7)]
    [InlineData("EDGE_PRIOR_SE2 5 0 0 2.5 0 0 0 0 0 9", 30, 0)]
    public void A_motion_that_the_file_leaves_free_is_no_error(string tie, double shift, double turn)
    {
        var dataset = Worlds.Parse(Worlds3.Text(Worlds.Mixed(new(1)).Dataset.Graph.Released())
            .Split('\n').Where(line => line.StartsWith("EDGE", StringComparison.Ordinal)).Append(tie)
            .Aggregate((text, line) => $"{text}\n{line}")).RequireDataset();
        var solved = SolverCatalog.Create("auto").Solve(dataset).Estimate!;
        var instance = new Instance(dataset) { Truth = new(solved) };

        Assert.InRange(ErrorAfter(new(shift, shift, turn)), 0, 1e-6);
        Assert.InRange(ErrorAfter(new(30 - shift, 0, 0.7 - turn)), 1, 100);
        Assert.Same(solved, FreeFrame.AtHolds(dataset, solved));

        double ErrorAfter(Pose2 motion) => Score.Of(instance, solved.MovedBy(motion), null, align: false).Error!.RmsePosition;
    }

    [Theory]
    [InlineData(1, 0.02)]
    [InlineData(25, 0.02)]
    [InlineData(200, 0.01)]
    public void A_long_route_that_odometry_winds_up_follows_its_gps(int posesPerFix, double headingSigma) => Property.ForSeeds(4, random =>
    {
        var (noise, builder) = (new NoiseStream(new StreamKey().With(random.Next())), new DatasetBuilder());
        List<Pose2> truth = [new(512_000, 5_403_000, 6 * random.NextDouble())];
        for (var i = 0; i < 4000; i++)
        {
            var step = new Pose2(1, 0, 0.01 * Math.Sin(i / 150.0));
            truth.Add(truth[^1].Compose(step));
            builder.AddPoseEdge(i, i + 1, step.Compose(new(0.05 * noise.Normal(), 0, headingSigma * noise.Normal())), Symmetric3x3.Diagonal(400, 400, Math.Pow(headingSigma, -2)));
            builder.AddPositionPrior(i, truth[i].Position + 2 * new Point2(noise.Normal(), noise.Normal()), i % posesPerFix == 0 ? new(0.25, 0, 0.25) : default);
        }

        var dataset = builder.Build();
        Near.Equal(LevenbergMarquardt.Minimize(dataset, new(dataset, [.. truth], []), new()).Cost, SolverCatalog.Create("auto").Solve(dataset).Cost, 1e-5);
    });

    [Fact]
    public void A_piece_that_nothing_places_is_refused()
    {
        const string Pieces = "EDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\nEDGE_SE2 5 6 1 0 0 1 0 0 1 0 1\nEDGE_PRIOR_SE2 5 0 0 0 1 0 0 1 0 1";
        Assert.Contains("line 1: the graph is disconnected", Assert.Throws<InputException>(() => Worlds.Parse(Pieces)).Message);
    }
}
