using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class ScoreTests
{
    [Fact]
    public void Covariances_are_scored_under_alignment_only_if_the_solver_kept_the_frame()
    {
        var (dataset, truth) = Worlds.Mixed(new(1));
        var (solver, instance) = (SolverCatalog.Create("auto"), new Instance(dataset) { Truth = new(truth) });
        var solved = solver.Solve(dataset).Estimate!;
        var covariances = solver.Covariances(dataset, solved);
        var nees = Score.Of(instance, solved, covariances, align: false).Nees!.Value;

        Assert.Equal(nees, Score.Of(instance, solved, covariances, align: true).Nees);
        Assert.Null(Score.Of(instance, solved.MovedBy(new(5, 0, 1)), covariances, align: true).Nees);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1e-12, 1e-24, 1e-9)]
    [InlineData(3, 2, 0.5)]
    public void An_optimum_of_nothing_does_not_make_a_gap_of_rounding(double chi2, double reference, double gap) =>
        Assert.Equal(gap, new Score(chi2, null, null).GapTo(reference)!.Value, 1e-12);
}
