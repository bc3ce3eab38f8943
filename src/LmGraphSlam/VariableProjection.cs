namespace SlamBench.LmGraphSlam;

/// <summary>
/// Khosoussi, Huang and Dissanayake's method for the separable structure of SLAM: Gauss-Newton from odometry, with the
/// positions refitted to the headings after every step. It takes every step whole, and needs a start in the right
/// basin.
/// </summary>
internal static class VariableProjection
{
    /// <summary>Returns the best point that it came by, since an undamped step can make things worse.</summary>
    public static SolveResult Minimize(Refiner refiner, LmOptions options)
    {
        if (refiner.Dataset.Graph.Others.Where(other => !other.Kind.IsLinearInPositions).ToList() is [_, ..] nonlinear)
        {
            return SolveResult.Failure(
                $"variable projection cannot use {MeasurementKinds.Count(nonlinear)}, "
                + "whose errors are not linear in the positions; auto takes them");
        }

        using var scope = Workspace.Open();
        var problem = refiner.Problem;
        var cholesky = refiner.Cholesky;
        var start = DeadReckoning.Of(refiner.Dataset);
        var state = GraphState.At(refiner.Dataset, start);
        var cost = problem.CostAt(state);
        var best = new SolveResult(SolveStatus.IterationLimit, start) { Cost = cost };
        var status = SolveStatus.IterationLimit;
        var steps = 0;
        while (status == SolveStatus.IterationLimit && steps < options.MaxIterations)
        {
            problem.Linearize(state);
            var isSolved = problem.Step(state, cholesky) && problem.FitPositions(state, cholesky);
            var nextCost = isSolved ? problem.CostAt(state) : double.NaN;
            if (!double.IsFinite(nextCost))
            {
                status = SolveStatus.Stalled;
            }
            else if (Math.Abs(cost - nextCost) <= options.Tolerance * Math.Max(nextCost, 1))
            {
                status = SolveStatus.Converged;
            }

            if (nextCost < best.Cost)
            {
                best = best with { Estimate = state.ToEstimate(refiner.Dataset), Cost = nextCost };
            }

            cost = nextCost;
            steps++;
        }

        return double.IsFinite(best.Cost)
            ? best with { Status = status, Iterations = steps, Factorizations = cholesky.Factorizations }
            : SolveResult.Failure("the cost at the starting point is too large to represent");
    }
}
