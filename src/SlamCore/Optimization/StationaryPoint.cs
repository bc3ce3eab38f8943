using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>
/// Follows a minimum until its gradient is only rounding. A descent that compares costs goes blind at half the digits,
/// so where it stops depends on the way that it came. This takes Barzilai and Borwein's steps on one factor, and reads no cost.
/// </summary>
internal static class StationaryPoint
{
    private const int MostSteps = 1000, StepsWithoutProgress = 30;

    /// <summary>Keeps a step short where the gradient is too near rounding to tell the curvature.</summary>
    private const double LongestStride = 30;

    /// <summary>Returns the minimum as it is if it cannot be improved.</summary>
    public static IEstimate Near<TState>(IGraphProblem<TState> problem, SparseCholesky cholesky, IEstimate minimum)
        where TState : struct
    {
        using var scope = Workspace.Open();
        var (state, step) = (problem.StateAt(minimum), Workspace.Take<double>(problem.RightSide.Length));
        problem.Linearize(state);
        if (!cholesky.FactorizeAndSolve(problem.RightSide, step, new LmOptions().InitialDamping))
        {
            return minimum;
        }

        var atStart = problem.RightSide.Dot(step);
        var (decrement, least, stride) = (atStart, atStart, 1.0);
        for (int taken = 0, idle = 0; taken < MostSteps && idle < StepsWithoutProgress; taken++)
        {
            step.Scale(stride);
            problem.Move(state, state, step);
            problem.Linearize(state);
            var next = stride * stride * decrement / (stride * decrement - problem.RightSide.Dot(step));
            stride = next is > 0 and < LongestStride ? next : 1;
            cholesky.Solve(problem.RightSide, step);
            decrement = problem.RightSide.Dot(step);
            (least, idle) = decrement < least / 2 ? (decrement, 0) : (least, idle + 1);
        }

        return decrement <= atStart ? problem.EstimateOf(state) : minimum;
    }
}
