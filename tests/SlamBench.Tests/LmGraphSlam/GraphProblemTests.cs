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
        var (dataset, start) = Worlds.Mixed(random, poseCount: random.Next(6, 15), noise: 4);
        var (residuals, jacobian) = (Residuals.Of(dataset, Residuals.Flatten(start), kind), Residuals.Jacobian(dataset, Residuals.Flatten(start), kind));
        var problem = new GraphProblem(dataset, kind);
        var state = GraphState.At(dataset, start);

        problem.Linearize(state);
        problem.Linearize(state);

        Near.Equal(residuals * residuals, problem.CostAt(state), 1e-10);
        Near.Equal(jacobian.Transpose() * jacobian, Dense.Of(problem.Equations.Matrix), 1e-7);
        Near.Equal(-(jacobian.Transpose() * residuals), Dense.Of(problem.Equations.RightSide), 1e-7);
    });
}
