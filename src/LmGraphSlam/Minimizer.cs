namespace SlamBench.LmGraphSlam;

/// <summary>The Levenberg-Marquardt loop. Everything is allocated on construction; <see cref="Run"/> allocates nothing.</summary>
internal sealed class Minimizer
{
    private const double DampingFactor = 10;
    private const double LeastGainRatio = 1e-3;

    /// <summary>After a step that gains less than this fraction, the factor barely changes and can stand in for the next one.</summary>
    private const double SmallGain = 1e-2;

    private readonly GraphProblem problem;
    private readonly LmOptions options;
    private readonly SparseCholesky cholesky;
    private readonly Buffer<double> step;
    private GraphState candidate;
    private double candidateCost;
    private double damping;
    private double lastGain = double.PositiveInfinity;

    public Minimizer(GraphProblem problem, Estimate start, LmOptions options)
    {
        (this.problem, this.options) = (problem, options);
        cholesky = new(problem.Equations.Matrix);
        step = Workspace.Take<double>(problem.Equations.RightSide.Length);
        State = GraphState.At(problem.Dataset, start);
        candidate = new(problem.Dataset);
        Cost = problem.CostAt(State);
        damping = options.InitialDamping;
    }

    private enum Search
    {
        FoundStep,
        NothingToGain,
        GaveUp,
    }

    public GraphState State { get; private set; }

    public double Cost { get; private set; }

    public int Iterations { get; private set; }

    public int Factorizations => cholesky.Factorizations;

    private double NegligibleGain => options.Tolerance * Math.Max(Cost, 1);

    public SolveStatus Run()
    {
        if (!double.IsFinite(Cost))
        {
            return SolveStatus.Failed;
        }

        while (Iterations < options.MaxIterations)
        {
            problem.Linearize(State);
            switch (PreviousFactorPredictsNoGain() ? Search.NothingToGain : SearchForStep())
            {
                case Search.NothingToGain:
                    return SolveStatus.Converged;
                case Search.GaveUp:
                    return SolveStatus.Stalled;
            }

            AcceptCandidate();
            if (lastGain <= NegligibleGain)
            {
                return SolveStatus.Converged;
            }
        }

        return SolveStatus.IterationLimit;
    }

    /// <summary>Raises the damping until a step earns a fair share of what the linear model promises.</summary>
    private Search SearchForStep()
    {
        do
        {
            if (cholesky.Factorize(damping) && ComputeStep() is >= 0 and var predictedGain)
            {
                var gain = EvaluateCandidate();
                if (gain > LeastGainRatio * predictedGain)
                {
                    return Search.FoundStep;
                }

                if (Math.Abs(gain) < NegligibleGain)
                {
                    return Search.NothingToGain;
                }
            }

            damping *= DampingFactor;
        }
        while (damping < options.MaxDamping);
        return Search.GaveUp;
    }

    private bool PreviousFactorPredictsNoGain() =>
        options.PredictsConvergence && lastGain < SmallGain * Cost && damping < options.InitialDamping && ComputeStep() < NegligibleGain;

    /// <summary>Returns the fall in cost that the undamped linear model predicts for the step.</summary>
    private double ComputeStep()
    {
        cholesky.Solve(problem.Equations.RightSide, step);
        return problem.Equations.RightSide.Dot(step) + damping * step.Dot(step);
    }

    private double EvaluateCandidate()
    {
        candidate.MoveFrom(State, step);
        candidateCost = problem.CostAt(candidate);
        return Cost - candidateCost;
    }

    private void AcceptCandidate()
    {
        (State, candidate) = (candidate, State);
        (lastGain, Cost) = (Cost - candidateCost, candidateCost);
        damping = Math.Max(damping / DampingFactor, double.Epsilon);
        Iterations++;
    }
}
