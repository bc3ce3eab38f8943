using SlamBench.LmGraphSlam;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>When <c>auto</c> goes on and when it stops, on minima whose costs are written out in advance.</summary>
public class AutoSearchTests
{
    private const double SeedCost = 100;

    [Theory]
    [InlineData(new[] { 120.0, 10 }, 1, SeedCost)]
    [InlineData(new[] { SeedCost, 10 }, 1, SeedCost)]
    [InlineData(new[] { 90.0, 95, 10 }, 2, 90)]
    [InlineData(new[] { 90.0, 80, 80, 10 }, 3, 80)]
    [InlineData(new[] { 90.0, 80, 70, 10 }, 3, 70)]
    public void It_lifts_the_best_minimum_while_that_helps_and_at_most_three_times(
        double[] costs, int lifts, double best)
    {
        var search = new ScriptedSearch(new([SeedCost, .. costs]));

        var result = search.Run();

        Assert.Equal(best, result.Cost);
        Assert.Equal(costs.Prepend(SeedCost).Take(lifts).Select(cost => (cost, true)), search.Lifts);
        Assert.Equal(1 + lifts, result.Iterations);
    }

    [Fact]
    public void A_minimum_that_a_second_seed_reaches_is_not_lifted()
    {
        var search = new ScriptedSearch(new([SeedCost, SeedCost + 1e-5, 10])) { SeedCount = 2 };

        Assert.Equal(SeedCost, search.Run().Cost);
        Assert.Empty(search.Lifts);
    }

    [Theory]
    [InlineData(SolveStatus.Stalled, 0.4, true)]
    [InlineData(SolveStatus.Stalled, 0.6, false)]
    [InlineData(SolveStatus.Converged, 0.4, false)]
    public void A_second_descent_confirms_the_minimum_if_it_is_dropped_in_its_basin(
        SolveStatus status, double heading, bool confirms)
    {
        var refiner = new ScriptedRefiner([SeedCost, 150, 120]) { SecondEnd = (status, heading) };
        var search = new ScriptedSearch(refiner) { SeedCount = 2 };

        Assert.Equal(SeedCost, search.Run().Cost);
        Assert.Equal(confirms, search.Lifts.Count == 0);
        Assert.True(refiner.Options[1].LeadsToKnownMinimum!(Facing(0.4)));
        Assert.False(refiner.Options[1].LeadsToKnownMinimum!(Facing(0.6)));
    }

    [Fact]
    public void Coming_back_from_a_brief_lifting_confirms_nothing()
    {
        var search = new ScriptedSearch(new([SeedCost, SeedCost, 10, 10])) { LiftsBriefly = true };

        Assert.Equal(10, search.Run().Cost);
    }

    [Theory]
    [InlineData(SeedCost, 0)]
    [InlineData(90, 1)]
    public void A_proof_ends_the_search(double proved, int lifts)
    {
        var search = new ScriptedSearch(new([SeedCost, 90, 80])) { ProvedCost = proved };

        Assert.Equal(proved, search.Run().Cost);
        Assert.Equal(lifts, search.Lifts.Count);
    }

    [Fact]
    public void A_singular_relaxation_leaves_the_best_minimum_as_it_is()
    {
        var search = new ScriptedSearch(new([SeedCost, 10])) { IsSingular = true };

        Assert.Equal(SeedCost, search.Run().Cost);
        Assert.Equal([(SeedCost, true)], search.Lifts);
    }

    [Fact]
    public void A_spent_budget_ends_the_lifting_and_fails()
    {
        var search = new ScriptedSearch(new([SeedCost, 90, 80, 70]));

        var result = search.Run(budget: 1, givesUp: true);

        Assert.Equal(SolveStatus.Failed, result.Status);
        Assert.Equal("no minimum was confirmed within the budget", result.Message);
        Assert.Equal([(SeedCost, true)], search.Lifts);
        Assert.Equal(2, result.Factorizations);
    }

    [Fact]
    public void A_search_that_does_not_give_up_returns_the_best_within_its_budget()
    {
        var result = new ScriptedSearch(new([SeedCost, 90, 80, 70])).Run(budget: 1);

        Assert.Equal((SolveStatus.Converged, SeedCost, 2), (result.Status, result.Cost, result.Factorizations));
    }

    [Fact]
    public void A_budget_that_suffices_changes_nothing()
    {
        var result = new ScriptedSearch(new([SeedCost, 90, 80, 70])).Run(budget: 7, givesUp: true);

        Assert.Equal((SolveStatus.Converged, 70, 6), (result.Status, result.Cost, result.Factorizations));
    }

    private static Estimate Facing(double heading) => new([0], [new(0, 0, heading)], [], []);

    /// <summary>Every seed faces the other way from every minimum, so only a descent can tell where it leads.</summary>
    private sealed class ScriptedSearch(ScriptedRefiner refiner) : AutoSearch<Estimate, double>(refiner, new())
    {
        public int SeedCount { get; init; } = 1;

        public bool LiftsBriefly { get; init; }

        public bool IsSingular { get; init; }

        public List<(double Cost, bool IsThorough)> Lifts { get; } = [];

        public double? ProvedCost { get; init; }

        protected override Func<bool>[] Seeds =>
        [
            .. Enumerable.Repeat(() => TryWhole(new(SolveStatus.Converged, Facing(Math.PI))), SeedCount),
            () => LiftsBriefly && TryLifting(),
        ];

        protected override bool EndsDescentsInBasin => true;

        protected override bool IsProved(IEstimate minimum, double cost) => cost == ProvedCost;

        protected override double OrientationOf(Estimate estimate, int pose) => estimate.Poses[pose].Theta;

        protected override double RadiansApart(double a, double b) => Math.Abs(a - b);

        protected override double[]? Lift(Estimate minimum, double cost, bool isThorough)
        {
            Lifts.Add((cost, isThorough));
            return IsSingular ? null : [Math.PI];
        }

        protected override Estimate Place(double[] orientations) => Facing(orientations[0]);
    }

    /// <summary>Each descent takes one step, and ends at the next of the costs.</summary>
    private sealed class ScriptedRefiner(double[] costs) : IRefiner
    {
        public (SolveStatus Status, double Heading) SecondEnd { get; init; } = (SolveStatus.Converged, 0);

        public List<LmOptions> Options { get; } = [];

        public FactorGraph Dataset => throw new NotSupportedException();

        public Sparse.SparseCholesky Cholesky => throw new NotSupportedException();

        public Buffer<int> Order => throw new NotSupportedException();

        public SolveResult Minimize(IEstimate start, LmOptions options)
        {
            Options.Add(options);
            var (status, heading) = Options.Count == 2 ? SecondEnd : (SolveStatus.Converged, 0);
            return new(status, Facing(heading)) { Cost = costs[Options.Count - 1], Iterations = 1 };
        }

        public IEstimate Settle(IEstimate minimum) => throw new NotSupportedException();

        public bool FactorizeAt(IEstimate estimate, double leastPivot) => throw new NotSupportedException();

        public IMarginals Marginals() => throw new NotSupportedException();

        public IMarginals Covariances(IEstimate estimate) => throw new NotSupportedException();
    }
}
