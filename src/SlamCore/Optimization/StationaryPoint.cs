using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>
/// Follows a minimum until its gradient is only rounding. A descent that compares costs resolves only half the digits,
/// so where it stops depends on its path. This takes Barzilai and Borwein's steps on one factor, and reads no cost.
/// </summary>
internal static class StationaryPoint
{
    private const int MostSteps = 1000;

    /// <summary>The search ends after so many steps in a row that fail to halve the Newton decrement.</summary>
    private const int StepsWithoutProgress = 30;

    /// <summary>Keeps a step short where the gradient is too near rounding to tell the curvature.</summary>
    private const double LongestStep = 30;

    /// <summary>Returns the minimum as it is if it cannot be improved.</summary>
    public static IEstimate Near<TState>(IGraphProblem<TState> problem, SparseCholesky cholesky, IEstimate minimum)
        where TState : struct
    {
        using var scope = Workspace.Open();
        var state = problem.StateAt(minimum);
        var step = Workspace.Take<double>(problem.RightSide.Length);
        problem.Linearize(state);
        if (!cholesky.FactorizeAndSolve(problem.RightSide, step, new LmOptions().InitialDamping))
        {
            return minimum;
        }

        var atStart = problem.RightSide.Dot(step);
        var decrement = atStart;
        var least = atStart;
        var stepLength = 1.0;
        var idleSteps = 0;
        for (var taken = 0; taken < MostSteps && idleSteps < StepsWithoutProgress; taken++)
        {
            step.Scale(stepLength);
            problem.Move(state, state, step);
            problem.Linearize(state);
            var slope = problem.RightSide.Dot(step);
            var next = stepLength * stepLength * decrement / (stepLength * decrement - slope);
            stepLength = next is > 0 and < LongestStep ? next : 1;
            cholesky.Solve(problem.RightSide, step);
            decrement = problem.RightSide.Dot(step);
            if (decrement < least / 2)
            {
                least = decrement;
                idleSteps = 0;
            }
            else
            {
                idleSteps++;
            }
        }

        return decrement <= atStart ? problem.EstimateOf(state) : minimum;
    }
}
