using MathNet.Numerics.LinearAlgebra;
using SlamBench.Certificates;
using SlamBench.Sparse;

namespace SlamBench.Tests;

public class LowerCostTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Each_measurement_is_bounded_at_every_state_and_touched_at_the_estimate(bool inSpace) =>
        Property.ForSeeds(600, random =>
        {
            var wild = new WildGraph(random, inSpace);
            var graph = wild.Single();

            // Errors of every size, from a perfect fit to half a turn.
            var fitted = LocalMinimum.Near(graph, wild.State(graph), new()).Answer!;
            var estimate = wild.State(graph, fitted, spread: 3 * Math.Pow(random.NextDouble(), 2));
            var lower = LowerCostOf(graph, estimate);
            var slack = 1e-9 * (1 + graph.Chi2(estimate));

            Assert.Equal(graph.Chi2(estimate), lower(estimate), slack);
            foreach (var spread in Enumerable.Range(0, 40).Select(step => 3 * Math.Pow(0.85, step)))
            {
                var state = wild.State(graph, estimate, spread);
                Assert.InRange(lower(state), double.MinValue, graph.Chi2(state) + slack);
            }
        });

    [Theory]
    [MemberData(nameof(Spaces))]
    public void With_isotropic_weights_and_no_error_it_is_chi2_to_second_order(bool inSpace)
    {
        var held = new Laps(inSpace, laps: 1, noise: 1e-9) { Information = 1e-18 }.Graph;
        var (graph, exact) = (held.Released(), held.DeadReckoning());
        var state = new WildGraph(new(1), inSpace).State(graph, exact, spread: 1e-3);

        Assert.Equal(1, LowerCostOf(graph, exact)(state) / graph.Chi2(state), 1e-4);
    }

    [Fact]
    public void A_planar_rotation_is_bounded_over_the_whole_range_of_its_error() => Property.ForSeeds(300, random =>
    {
        var weight = random.Next(5) == 0 ? 0 : random.NextDouble();
        var (pull, error) = (4 * random.NextDouble() - 2, Math.PI * (2 * random.NextDouble() - 1));
        var chordal = HeadingWeight.Of(weight, pull, error);

        foreach (var change in Enumerable.Range(-200, 401).Select(step => Math.PI * step / 200 - error))
        {
            var lower = 2 * pull * Math.Sin(change) + 2 * chordal * (1 - Math.Cos(change));
            Assert.InRange(lower, double.MinValue, 2 * pull * change + weight * change * change + 1e-9);
        }
    });

    [Fact]
    public void A_stiff_axis_of_rotation_costs_the_soft_ones_no_more_than_its_chi2()
    {
        var information = new Symmetric6x6(Symmetric3x3.Diagonal(1, 1, 1), Symmetric3x3.Diagonal(10, 10, 1e6));
        var error = Rotation3.About(new(0, 0, 2e-3));
        var pull = information.Rotation.Times(error.Vector);

        var (_, weight) = OrientationWeight.Of(information, IsotropicPart.Of(information), pull, error);

        // K is about (κ − chi2) I, and A is an eighth of that.
        Assert.Equal((10 - 1) / 8.0, weight.Trace / 3, 0.01);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void The_isotropic_part_lies_below_the_information_and_not_far_below(int size) =>
        Property.ForSeeds(300, random =>
        {
            var root = Matrix<double>.Build.Dense(size, size, (i, j) => random.NextDouble() - 0.5 + (i == j ? 1 : 0));
            var dense = root.TransposeThisAndMultiply(root);
            var matrix = SymmetricMatrix.FromUpperTriangle(size, [.. dense.ToRowMajorArray().Where(IsUpper)]);
            var part = size == 3 ? IsotropicPart.OfPose(matrix.As3x3) : IsotropicPart.Of(matrix.As6x6);
            var shiftAxes = size == 3 ? 2 : 3;
            var below = Matrix<double>.Build.DenseDiagonal(size, size, i => i < shiftAxes ? part.Translation : part.Rotation);

            Assert.True(LeastEigenvalue(dense - below) >= 0);
            Assert.True(part.Translation <= 0 || LeastEigenvalue(dense - 1.2 * below) < 0);

            bool IsUpper(double entry, int at) => at % size >= at / size;
        });

    [Fact]
    public void Information_that_is_indefinite_by_rounding_gets_a_negative_weight()
    {
        var part = IsotropicPart.Of(new Symmetric2x2(1, 1 + 5e-13, 1));

        Assert.InRange(part.Translation, -1e-9, -5e-13);
    }

    private static double LeastEigenvalue(Matrix<double> matrix) =>
        matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);

    /// <summary>The quadratic as dense matrices, applied to a state's rotation matrices and positions.</summary>
    private static Func<IEstimate, double> LowerCostOf(FactorGraph graph, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        var matrix = new BlockMatrix(LowerBound.PatternOf(graph));
        var cost = LowerBound.CostAt(graph, estimate, matrix.Graph, matrix.Entries);
        var (constant, form) = (cost.Constant, Dense.Of(matrix));
        var gradients = Enumerable.Range(0, cost.Rows)
            .Select(row => Vector<double>.Build.Dense(cost.Gradient(row).Span.ToArray()))
            .ToList();
        return state => constant + gradients.Select((gradient, row) =>
        {
            var change = Unknowns(state, row) - Unknowns(estimate, row);
            return change * (2 * gradient + form * change);
        }).Sum();
    }

    private static Vector<double> Unknowns(IEstimate state, int row) => Vector<double>.Build.DenseOfEnumerable(
        state is Estimate planar
            ? planar.Poses.SelectMany(pose => new[] { Math.Cos(pose.Theta), Math.Sin(pose.Theta), pose.X, pose.Y })
                .Concat(planar.Landmarks.SelectMany(point => new[] { point.X, point.Y }))
            : state.InSpace.Poses.SelectMany(pose => Row(pose.Rotation.Matrix[row], pose.Position[row]))
                .Concat(state.InSpace.Landmarks.Select(point => point[row])));

    private static double[] Row(Point3 rotation, double position) => [rotation.X, rotation.Y, rotation.Z, position];
}
