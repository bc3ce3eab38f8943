using System.Globalization;
using SlamBench.Certificates;
using SlamBench.Solvers;
using SlamBench.Sparse;
using Xunit.Abstractions;

namespace SlamBench.Tests;

public class LowerBoundTests(ITestOutputHelper output)
{
    public static TheoryData<bool> Spaces => [false, true];

    /// <summary>SLAMBENCH_GRAPHS makes it a long trial.</summary>
    [Theory]
    [MemberData(nameof(Spaces))]
    public void No_bound_lies_above_the_best_of_many_random_starts(bool inSpace)
    {
        const int Starts = 10;
        var graphs = int.Parse(Environment.GetEnvironmentVariable("SLAMBENCH_GRAPHS") ?? "300", CultureInfo.InvariantCulture);
        var (proved, withOtherMinima, both) = (0, 0, 0);
        Property.ForSeeds(graphs, random =>
        {
            using var scope = Workspace.Open();
            var wild = new WildGraph(random, inSpace);
            var graph = wild.Whole();
            var minima = wild.Minima(graph, Starts);
            var best = minima.Min(graph.Chi2);

            // A bound must hold wherever it is made, and not only at a minimum.
            var prover = new LowerBound(graph);
            var nearby = minima.Select(minimum => wild.State(graph, minimum, 0.3 * Math.Pow(random.NextDouble(), 3)));
            var highest = minima.Concat(nearby).Max(prover.At);

            Assert.False(highest > best);
            var (isProved, hasOthers) = (highest > 0.999 * best, minima.Max(graph.Chi2) > 1.01 * best + 1e-6);
            (proved, withOtherMinima) = (proved + (isProved ? 1 : 0), withOtherMinima + (hasOthers ? 1 : 0));
            both += isProved && hasOthers ? 1 : 0;
        });

        output.WriteLine(Invariant($"{graphs} graphs: {proved} proved, {withOtherMinima} with other minima, {both} both"));
        Assert.InRange(both, graphs / 40, graphs);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Near_the_optimum_the_bound_is_that_of_the_optimum(bool inSpace)
    {
        using var scope = Workspace.Open();
        var graph = new Laps(inSpace).Graph;
        var optimum = SolverCatalog.Optimum(graph)!;
        var nearby = graph.Pinned(new WildGraph(new(1), inSpace).State(graph, optimum, spread: 1e-3));

        Assert.InRange(graph.Chi2(nearby) / graph.Chi2(optimum), 1.05, 10);
        Assert.InRange(new LowerBound(graph).At(nearby)!.Value / graph.Chi2(optimum), 0.98, 1);
    }

    [Theory]
    [InlineData(false, 1e6, 1)]
    [InlineData(false, 1, 1e-12)]
    [InlineData(false, 1e6, 1e-6)]
    [InlineData(true, 1e6, 1e-6)]
    public void Weights_far_apart_are_proved_in_twice_the_precision(bool inSpace, double steps, double closures)
    {
        var laps = new Laps(inSpace).Graph;
        var graph = laps.Weighted([.. new Route(laps.Topology).IsStep.Select(isStep => isStep ? steps : closures)]);

        AssertProved(graph);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1e11, true)]
    public void Doubles_are_not_trusted_where_their_rounding_could_hide_a_direction(double stiffness, bool isDoubted)
    {
        using var scope = Workspace.Open();
        var laps = new Laps(inSpace: false).Graph;
        var graph = laps.Weighted([.. laps.Topology.PoseEdges.Select(edge => edge.To > 170 ? stiffness : 1)]);
        var bound = new LowerBound(graph);

        Assert.NotNull(bound.At(Prover.OfOptimum(graph, hint: null)!.Best!));
        Assert.Equal(isDoubted, bound.HasNeededMoreDigits);

        var inDoubles = new LowerBound(graph) { MostPreciseEntries = 0 };
        Assert.Equal(isDoubted, inDoubles.At(Prover.OfOptimum(graph, hint: null)!.Best!) is null);
        Assert.Equal((isDoubted, false), (inDoubles.LacksDigits, bound.LacksDigits));
    }

    [Fact]
    public void A_loop_too_long_for_doubles_is_proved()
    {
        const int Poses = 40_000;
        var builder = new DatasetBuilder();
        for (var pose = 0; pose < Poses; pose++)
        {
            builder.AddPoseEdge(pose, (pose + 1) % Poses, new(1, 0, 1.1 * Math.Tau / Poses), Symmetric3x3.Diagonal(400, 400, 400));
        }

        AssertProved(builder.Build());
    }

    [Fact]
    public void Angles_too_large_to_hold_their_errors_prove_nothing()
    {
        using var scope = Workspace.Open();
        var graph = new Laps(inSpace: false).Graph;
        var optimum = (Estimate)SolverCatalog.Optimum(graph)!;

        Assert.NotNull(new LowerBound(graph).At(Unwrapped(turns: 10)));
        Assert.Null(new LowerBound(graph).At(Unwrapped(turns: 1e8)));

        Estimate Unwrapped(double turns) => new(
            optimum.PoseIds, [.. optimum.Poses.Select(pose => pose with { Theta = pose.Theta + turns * Math.Tau })], [], []);
    }

    [Fact]
    public void The_allowance_for_a_factorisation_covers_the_rows_and_columns_of_a_dense_one() =>
        Property.ForSeeds(20, random =>
        {
            using var scope = Workspace.Open();
            var matrix = RandomSystem.Matrix(random);
            var structure = RandomSystem.Analyse(matrix).Structure;
            var multiples = FactorRounding.Multiples(structure);
            int[] order =
            [
                .. Enumerable.Range(0, multiples.Length).Except(RandomSystem.HeldUnknowns(matrix.Graph))
                    .OrderBy(unknown => structure.ColumnOf[unknown]),
            ];
            var dense = Dense.Of(matrix);
            var permuted = dense.SubMatrix(0, order.Length, 0, order.Length).MapIndexed((i, j, _) => dense[order[i], order[j]]);
            var pattern = permuted.Cholesky().Factor.Map(entry => entry == 0 ? 0.0 : 1);
            var heights = pattern.ColumnSums();

            foreach (var (row, unknown) in order.Index())
            {
                var needed = (pattern.Row(row).Sum() + 1) * pattern.Row(row).PointwiseMultiply(heights).Maximum();
                Assert.InRange(multiples[unknown], needed, double.MaxValue);
            }
        });

    private static void AssertProved(FactorGraph graph)
    {
        var certificate = Prover.OfOptimum(graph, hint: null)!;

        Assert.NotNull(certificate.OptimumChi2);
        Assert.InRange(certificate.LowerBound!.Value, 0.999 * certificate.BestChi2, certificate.BestChi2);
    }
}
