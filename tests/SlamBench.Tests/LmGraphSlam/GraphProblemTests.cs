using SlamBench.LmGraphSlam;

namespace SlamBench.Tests;

public class GraphProblemTests
{
    [Theory]
    [InlineData(SightingResidual.Smooth)]
    [InlineData(SightingResidual.RangeBearing)]
    public void Normal_equations_match_finite_differences(SightingResidual kind) => Property.ForSeeds(12, random =>
    {
        using var scope = Workspace.Open();
        var (dataset, truth) = Worlds.Mixed(random, poseCount: random.Next(6, 15), noise: 4);
        var start = new Estimate(dataset, [truth.Poses[0], .. truth.Poses.Skip(1).Select(pose => pose.Compose(new(Off(), Off(), Off())))], truth.Landmarks.AsSpan());
        var (residuals, jacobian) = (Residuals.Of(dataset, Residuals.Flatten(start), kind), Residuals.Jacobian(dataset, Residuals.Flatten(start), kind));
        var problem = new GraphProblem(dataset, kind);
        var state = GraphState.At(dataset, start);

        problem.Linearize(state);
        problem.Linearize(state);

        Near.Equal(residuals * residuals, problem.CostAt(state), 1e-10);
        Near.Equal(jacobian.Transpose() * jacobian, Dense.Of(problem.Equations.Matrix), 1e-7);
        Near.Equal(-(jacobian.Transpose() * residuals), Dense.Of(problem.Equations.RightSide), 1e-7);

        // Far enough from the minimum for errors to be large.
        double Off() => random.NextDouble() - 0.5;
    });
}
