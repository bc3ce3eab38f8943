using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class CertificateTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Fact]
    public void A_local_minimum_is_told_how_far_it_is_above_the_proved_optimum()
    {
        var dataset = (Dataset)new Laps(inSpace: false, laps: 1).Add(59, 0).Graph;
        var optimum = SolverCatalog.Create("auto").Solve(dataset).Estimate!;
        var unwound = new Estimate(optimum.PoseIds, [.. optimum.Poses.Select(pose => optimum.Poses[0])], [], []);
        var stuck = LocalMinimum.Near(dataset, unwound, new()).Estimate!;

        var (good, bad) = (Certificate.Of(dataset, optimum), Certificate.Of(dataset, stuck));

        Assert.True(good.IsCertified);
        Assert.StartsWith("proved optimal: no estimate has a chi2 below", good.Summary);
        Assert.False(bad.IsCertified);
        Assert.Equal(good.Chi2, bad.OptimumChi2!.Value, 1e-6);
        Assert.StartsWith(Invariant($"not optimal: chi2 is {bad.Chi2 - good.Chi2:G6} above the proved optimum"), bad.Summary);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void An_estimate_in_another_frame_is_proved_without_a_search(bool inSpace)
    {
        var graph = new Laps(inSpace).Graph;
        var motion = Laps.Turn(2).Compose(Laps.Shift(5e6, 3e5));
        var optimum = SolverCatalog.Optimum(graph)!.InSpace;
        var moved = graph.Space.Project(new(optimum.PoseIds, [.. optimum.Poses.Select(motion.Compose)], [], []));

        Assert.Equal(graph.Chi2(moved), graph.Chi2(graph.Pinned(FreeFrame.AtFixedPose(graph, moved))), 1e-3);
        Assert.True(Prover.Run(graph, moved, asksAuto: false).IsCertified);
    }

    [Fact]
    public void Moving_a_fixed_vertex_earns_no_certificate()
    {
        var builder = Line();
        builder.FixPose(0, default);
        builder.FixPose(2, new(2.5, 0, 0));
        var dataset = builder.Build();

        var certificate = Certificate.Of(dataset, new([0, 1, 2], [default, new(1, 0, 0), new(2, 0, 0)], [], []));

        // Each step takes half of the 0.5 m.
        Assert.Equal(2 * 100 * 0.25 * 0.25, certificate.LowerBound!.Value, 1e-3);
        Assert.False(certificate.IsCertified);
        Assert.Contains("it moves fixed vertices", certificate.Summary);
        Assert.True(Certificate.Of(dataset, Optimum(0)).IsCertified);
        Assert.False(Certificate.Of(dataset, Optimum(2)).IsCertified);

        static Estimate Optimum(double y) => new([0, 1, 2], [new(0, y, 0), new(1.25, y, 0), new(2.5, y, 0)], [], []);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1e-12, true)]
    [InlineData(1e-12, false)]
    public void Exact_data_is_proved_at_zero_but_overstated_noise_excuses_no_error(double scale, bool isRight)
    {
        var graph = Line().Build().Graph.Weighted([scale, scale]);
        var estimate = new Estimate([0, 1, 2], [default, new(1, 1e-9, 0), new(isRight ? 2 : 2.1, 0, 0)], [], []);

        Assert.Equal(isRight, Prover.Run(graph, estimate).IsCertified);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Tiny_information_neither_stops_auto_early_nor_hides_a_gap(bool inSpace)
    {
        var graph = new Laps(inSpace, noise: 10) { Information = 1e-14 }.Graph;

        var certificate = Prover.Run(graph, SolverCatalog.Find("auto").Solve(graph).Answer!, asksAuto: false);

        Assert.True(certificate.IsCertified);
        Assert.False(Scoring.Score.WithoutTruth(graph, graph.DeadReckoning()).Reaches(certificate.Chi2));
    }

    [Fact]
    public void A_gap_that_is_only_rounding_is_named_as_that()
    {
        var certificate = new Certificate { Chi2 = 101, PinnedChi2 = 101, BestChi2 = 100, LowerBound = 99.99 };

        Assert.StartsWith("not optimal: chi2 is 1 (1%) above", certificate.Summary);
        Assert.EndsWith("but for the rounding of its digits", (certificate with { Chi2Rounding = 1 }).Summary);
    }

    [Theory]
    [InlineData("one fix")]
    [InlineData("fixes far away")]
    [InlineData("a compass")]
    public void Priors_are_proved_whatever_they_leave_free(string priors)
    {
        var builder = Line();
        builder.AddPoseEdge(0, 2, new(2.1, 0.1, 0.02), Symmetric3x3.Diagonal(100, 100, 100));
        if (priors == "a compass")
        {
            builder.AddPosePrior(1, new(0, 0, 1), Symmetric3x3.Diagonal(0, 0, 50));
        }
        else
        {
            builder.AddPositionPrior(0, new(5e5, 4e6), new(4, 1, 9));
        }

        if (priors == "fixes far away")
        {
            builder.AddPositionPrior(2, new(5e5, 4e6 + 2.5), new(4, 1, 9));
        }

        Assert.NotNull(Prover.OfOptimum(builder.Build(), hint: null)!.OptimumChi2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Fixed_landmarks_in_space_are_proved_though_a_turn_or_a_mirror_image_is_free(int count)
    {
        var (dataset, truth) = Worlds3.Mixed(new(count));
        var graph = dataset.Graph;
        var held = truth.Landmarks.Index().Take(count);
        var placed = graph.BuilderOf(graph.Parts with { FixedPoses = [], FixedLandmarks = [.. held] });

        Assert.NotNull(Prover.OfOptimum(placed.Build(_ => truth.Poses[0]), truth)!.OptimumChi2);
    }

    [Fact]
    public void What_the_bound_cannot_take_is_left_out_and_named()
    {
        var builder = Line();
        builder.AddPoseEdge(0, 2, new(2.3, 0, 0), Symmetric3x3.Diagonal(100, 100, 100));
        builder.AddSighting(0, 9, new RelativePosition(new(3, 0), Symmetric2x2.Diagonal(100, 100)));
        builder.AddRange(2, 9, 1.5, 100);
        var dataset = builder.Build();

        var certificate = Certificate.Of(dataset, SolverCatalog.Create("auto").Solve(dataset).Estimate!);

        // The three edges alone share 0.3 m.
        Assert.Equal(3, certificate.LowerBound!.Value, 1e-3);
        Assert.False(certificate.IsCertified);
        Assert.Contains("nothing either way", certificate.Summary);
        Assert.Contains("the bound leaves out 1 range", certificate.Summary);
    }

    [Theory]
    [InlineData(1, "the fit is too poor for the proof")]
    [InlineData(1e-6, "the errors are too large for the proof")]
    public void Where_there_is_no_proof_it_says_why(double information, string reason)
    {
        var laps = new Laps(inSpace: false, closedEvery: 10) { Information = information };
        laps.AddFalse(10);

        var certificate = Prover.OfOptimum(laps.Graph, hint: null)!;
        var ofOdometry = Prover.Run(laps.Graph, laps.Graph.DeadReckoning());

        Assert.Null(certificate.LowerBound);
        Assert.Contains(reason, certificate.Obstacle);
        Assert.EndsWith("which is not proved either", ofOdometry.Summary);
    }

    [Fact]
    public void Where_singular_information_stops_the_proof_it_counts_the_measurements()
    {
        var builder = Line();
        builder.AddPoseEdge(0, 2, new(2.3, 0, 0), Symmetric3x3.Diagonal(100, 0, 0));
        builder.AddPoseEdge(2, 3, new(1, 0, 0), Symmetric3x3.Diagonal(100, 100, 100));
        builder.AddSighting(0, 9, new RelativePosition(new(3, 1), Symmetric2x2.Diagonal(100, 0)));
        builder.AddSighting(3, 9, new RelativePosition(new(0.5, 1), Symmetric2x2.Diagonal(0, 100)));
        builder.AddSighting(2, 9, new RelativePosition(new(1.4, 1), Symmetric2x2.Diagonal(100, 0)));

        var certificate = Prover.OfOptimum(builder.Build(), hint: null)!;

        Assert.Contains("4 measurements whose information is singular", certificate.Obstacle);
    }

    [DataFact]
    public void The_catalogue_says_truly_which_optima_are_proved()
    {
        var folders = new[] { "public", "public3d" }.Select(OutsideData.PathOf);
        var known = folders.SelectMany(Directory.GetFiles)
            .Join(Catalogue.All, Files.Digest.OfFile, file => file.Sha256, (path, file) => (path, file))
            .Where(one => one.file.BestChi2 is not null)
            .ToList();

        Assert.InRange(known.Count, 15, int.MaxValue);
        foreach (var (path, file) in known)
        {
            var graph = GraphFile.Read(path, new() { RepairInformation = true }).RequireMeasurements();
            var certificate = Prover.OfOptimum(graph, hint: null)!;
            Assert.Equal(file.IsProved, certificate.IsCertified);
            Assert.InRange(certificate.LowerBound ?? 0, 0, file.BestChi2!.Value);
        }
    }

    [DataFact]
    public void The_25_km_map_is_proved()
    {
        var dataset = NamedMap.Load(OutsideData.PathOf("maps/Map25kF4.mat")).Simulate(seed: 1, new(1, 1), run: 1);

        Assert.NotNull(Prover.OfOptimum(dataset, hint: null)!.OptimumChi2);
    }

    private static DatasetBuilder Line()
    {
        var builder = new DatasetBuilder();
        builder.AddPoseEdge(0, 1, new(1, 0, 0), Symmetric3x3.Diagonal(100, 100, 100));
        builder.AddPoseEdge(1, 2, new(1, 0, 0), Symmetric3x3.Diagonal(100, 100, 100));
        return builder;
    }
}
