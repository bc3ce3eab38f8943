using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What every row of <see cref="MeasurementKinds"/> must do. A new row is tested here with no more ado.</summary>
public class MeasurementKindTests
{
    private const double Step = 1e-6;

    /// <summary>A tag, and after a blank the type of its first vertex, since one tag serves poses and landmarks.</summary>
    public static TheoryData<string> Tags => [.. MeasurementKinds.All.Select(NameOf)];

    /// <summary>Those whose vertices are all in an estimate. Planes have <see cref="PlaneTests"/>.</summary>
    public static TheoryData<string> Kinds =>
        [.. MeasurementKinds.All.Where(row => row.Kind != PlaneSighting.Kind).Select(NameOf)];

    [Theory]
    [MemberData(nameof(Tags))]
    public void It_survives_writing_and_reading(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        var text = Worlds3.Text(graph, truth);
        var file = Worlds.Parse(text);

        Assert.Equal(KindWorld.OtherTerms(graph, truth), KindWorld.OtherTerms(file.RequireMeasurements(), truth), IsNear);
        Assert.Empty(file.Warnings);
        var lines = file.MeasurementLines()[graph.Topology.EdgeAndSightingCount..];
        Assert.All(lines, line => Assert.StartsWith(MeasurementKinds.RowOf(graph.Others[0]).Tag + " ", text.Split('\n')[line - 1]));
    });

    [Theory]
    [MemberData(nameof(Tags))]
    public void Redrawn_it_errs_by_its_stated_noise(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        var (redrawing, noise) = (graph.RedrawingAround(truth), new NoiseStream(default));
        var exact = KindWorld.OtherTerms(redrawing.At(2, () => 0), truth);
        var mean = Enumerable.Range(0, 200).Average(_ => KindWorld.OtherTerms(redrawing.At(2, noise.Normal), truth).Sum());

        Assert.Equal(graph.Others.Length, exact.Length);
        Assert.InRange(exact.Sum(), 0, 1e-15);
        Near.Equal(graph.Others.Sum(other => other.Kind.RankOf(other)), mean, 0.15);
    });

    [Theory]
    [MemberData(nameof(Tags))]
    public void It_survives_outliers(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        // The first landmark loses its first sighting, so the landmarks are numbered anew.
        int[] claimed = [graph.LandmarkCount - 1, .. graph.Topology.Sightings[1..].Select(seen => seen.Landmark)];
        var (withOutliers, isFalse) = graph.WithOutliers([new(1, 7, Pose3.Identity, Like: 0)], claimed);

        Assert.Equal(2, isFalse.Count(one => one));
        Assert.Equal(KindWorld.OtherTerms(graph, truth), KindWorld.OtherTerms(withOutliers, truth));
        Assert.Equal(KindWorld.OtherTerms(graph, truth), KindWorld.OtherTerms(withOutliers.Keeping([false]), truth));
    });

    [Theory]
    [MemberData(nameof(Tags))]
    public void It_survives_renumbering(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        VertexId[] poses = [.. Enumerable.Range(0, graph.PoseCount).Select(i => (VertexId)(900 - i))];
        VertexId[] landmarks = [.. Enumerable.Range(0, graph.LandmarkCount).Select(i => (VertexId)(50 - i))];
        var renamed = truth.Renamed([.. poses], [.. landmarks]);
        var read = Worlds.Parse(Worlds3.Text(graph.Renamed([.. poses], [.. landmarks]), renamed)).RequireMeasurements();

        Assert.Equal(KindWorld.OtherTerms(graph, truth), KindWorld.OtherTerms(read, renamed), IsNear);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Its_jacobian_matches_finite_differences(string tag) =>
        ForWorlds(tag, (graph, truth) => Assert.All(graph.Others, other => AssertJacobian(other, truth)));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_is_linear_in_the_positions_just_if_it_says_so(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        var measurement = graph.Others[0];
        var vertex = measurement.Vertices[0];
        var bend = Enumerable.Range(0, graph.PointSize).Max(axis =>
        {
            var (before, here, after) = (ErrorAt(-3), ErrorAt(0), ErrorAt(3));
            return (before + after - 2 * here).L2Norm();

            Vector ErrorAt(double shift) => ErrorOf(measurement, KindWorld.Stepped(truth, vertex, axis, shift));
        });

        Assert.Equal(measurement.Kind.IsLinearInPositions, bend < 1e-9);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_normal_equations_have_its_gradient_and_its_information(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        using var scope = Workspace.Open();
        var without = graph.Keeping([.. Enumerable.Range(0, graph.Topology.MeasurementCount)
            .Select(index => index < graph.Topology.EdgeAndSightingCount)]);
        var (whole, rest) = (Equations(graph, truth), Equations(without, truth));
        var information = Matrix.Build.Dense(whole.Right.Count, whole.Right.Count);
        var right = Vector.Build.Dense(whole.Right.Count);
        foreach (var other in graph.Others)
        {
            var jacobian = DenseJacobian(graph, other, truth);
            var weight = Matrix.Build.Dense(other.Kind.Size, other.Kind.Size, (i, j) => other.Weight[i, j]);
            information += jacobian.Transpose() * weight * jacobian;
            right -= jacobian.Transpose() * weight * ErrorOf(other, truth);
        }

        Near.Equal(information, whole.Matrix - rest.Matrix, 1e-6);
        Near.Equal(right, whole.Right - rest.Right, 1e-6);
    });

    [Theory]
    [MemberData(nameof(Tags))]
    public void Auto_ends_at_the_minimum_that_lies_by_the_truth(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        var found = SolverCatalog.Find("auto").Solve(graph);

        Near.Equal(LocalMinimum.Near(graph, truth, new()).Cost, graph.Chi2(found.Answer!), 1e-6);
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Covariances_in_twice_the_digits_take_it_in(string tag) => ForWorlds(tag, (graph, truth) =>
    {
        using var scope = Workspace.Open();
        if (graph.Face is Dataset planar)
        {
            var refiner = new Refiner(planar);
            var precise = PreciseMarginals.Of(planar, truth.FromAbove, refiner.Problem.Matrix.Graph)!;

            Near.Equal(Dense.Of(refiner.Covariances(truth.FromAbove)!.Poses[2]), Dense.Of(precise.Poses[2]), 1e-8);
        }
    });

    [Fact]
    public void The_jacobian_of_a_gauge_hold_in_space_matches_too() => Property.ForSeeds(3, random =>
    {
        var truth = Worlds3.Mixed(random).Truth;
        var value = truth.Poses[1].Compose(new(Worlds3.Draw(random, 1), Rotation3.About(Worlds3.Draw(random, 0.3))));

        AssertJacobian(Space.Spatial.Hold(1, value, SymmetricMatrix.Isotropic(6, 5, 1)), truth);
    });

    private static string NameOf(TaggedKind row) => $"{row.Tag} {row.Kind.Vertices[0]}";

    private static void ForWorlds(string tag, Action<FactorGraph, IEstimate> check) => Property.ForSeeds(3, random =>
    {
        var world = new KindWorld(MeasurementKinds.All.First(row => NameOf(row) == tag), random);
        check(world.Graph, world.Truth.ArrangedFor(world.Graph));
    });

    private static bool IsNear(double a, double b) => Math.Abs(a - b) <= 1e-11 * a;

    private static void AssertJacobian(Measurement measurement, IEstimate at)
    {
        var residual = new Residual(KindWorld.Evaluate(measurement, at));
        foreach (var (place, vertex) in measurement.Vertices.Index())
        {
            for (var unknown = 0; unknown < at.Space.SizeOf(vertex.Type); unknown++)
            {
                var expected = Slope(measurement, at, vertex, unknown);
                for (var row = 0; row < expected.Count; row++)
                {
                    Assert.Equal(expected[row], residual.Derivative(row, place, unknown), 1e-6);
                }
            }
        }
    }

    private static Vector ErrorOf(Measurement measurement, IEstimate at) =>
        Vector.Build.Dense(KindWorld.Evaluate(measurement, at)[..measurement.Kind.Size]);

    private static Vector Slope(Measurement measurement, IEstimate at, Vertex vertex, int unknown)
    {
        var ahead = ErrorOf(measurement, KindWorld.Stepped(at, vertex, unknown, Step));
        var behind = ErrorOf(measurement, KindWorld.Stepped(at, vertex, unknown, -Step));
        return (ahead - behind) / (2 * Step);
    }

    private static Matrix DenseJacobian(FactorGraph graph, Measurement measurement, IEstimate at)
    {
        var vertices = Enumerable.Range(0, graph.PoseCount).Select(Vertex.Pose)
            .Concat(Enumerable.Range(0, graph.LandmarkCount).Select(Vertex.Landmark));
        return Matrix.Build.DenseOfColumnVectors(
            from vertex in vertices
            from unknown in Enumerable.Range(0, graph.Space.SizeOf(vertex.Type))
            select Slope(measurement, at, vertex, unknown));
    }

    private static (Matrix Matrix, Vector Right) Equations(FactorGraph graph, IEstimate at)
    {
        return graph.Face is Dataset3 spatial ? Of(new GraphProblem3(spatial)) : Of(new GraphProblem((Dataset)graph, default));

        (Matrix, Vector) Of<TState>(IGraphProblem<TState> problem)
            where TState : struct
        {
            problem.Linearize(problem.StateAt(at));
            return (Dense.Of(problem.Matrix), Dense.Of(problem.RightSide));
        }
    }
}
