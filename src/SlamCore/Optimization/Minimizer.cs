using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>
/// The Levenberg-Marquardt loop. Everything is allocated on construction; <see cref="Run"/> allocates nothing.
/// </summary>
internal sealed class Minimizer<TState>
    where TState : struct
{
    /// <summary>A cost below this is rounding, whatever the scale of the noise.</summary>
    private const double ExactFit = 1e-12;

    private const double DampingFactor = 10;

    /// <summary>A step is accepted if it gains more than this share of what the linear model predicts.</summary>
    private const double LeastGainRatio = 1e-3;

    /// <summary>A step on an old factor is worth keeping if it gains about what was predicted.</summary>
    private const double RoughModelError = 0.5;

    private readonly IGraphProblem<TState> problem;
    private readonly LmOptions options;
    private readonly SparseCholesky cholesky;
    private readonly Buffer<double> step;
    private TState candidate;
    private double candidateCost;
    private double damping;
    private bool factorIsOfLastStep;
    private double lastGain = double.PositiveInfinity;

    public Minimizer(IGraphProblem<TState> problem, SparseCholesky cholesky, IEstimate start, LmOptions options)
    {
        this.problem = problem;
        this.cholesky = cholesky;
        this.options = options;
        step = Workspace.Take<double>(problem.RightSide.Length);
        State = problem.StateAt(start);
        candidate = problem.NewState();
        Cost = problem.CostAt(State);
        damping = options.InitialDamping;
    }

    private enum Search
    {
        FoundStep,
        NothingToGain,
        GaveUp,
    }

    public TState State { get; private set; }

    public double Cost { get; private set; }

    public int Iterations { get; private set; }

    private double NegligibleGain => options.Tolerance * Math.Max(Cost, Math.Max(options.CostUnit, ExactFit));

    public static SolveResult Solve(
        IGraphProblem<TState> problem, SparseCholesky cholesky, IEstimate start, LmOptions options)
    {
        using var scope = Workspace.Open();
        var before = cholesky.Factorizations;
        var minimizer = new Minimizer<TState>(problem, cholesky, start, options);
        var status = minimizer.Run();
        var result = status == SolveStatus.Failed
            ? SolveResult.Failure("the cost at the starting point is too large to represent")
            : SolveResult.Of(status, problem.EstimateOf(minimizer.State)) with { Cost = minimizer.Cost };
        return result with { Iterations = minimizer.Iterations, Factorizations = cholesky.Factorizations - before };
    }

    public SolveStatus Run()
    {
        if (!double.IsFinite(Cost))
        {
            return SolveStatus.Failed;
        }

        while (Iterations < options.MaxIterations)
        {
            problem.Linearize(State);
            switch (SearchWithPreviousFactor() ?? SearchForStep())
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

            if (IsHopeless())
            {
                return SolveStatus.Stalled;
            }
        }

        return SolveStatus.IterationLimit;
    }

    private bool IsHopeless() =>
        Cost - options.Patience * lastGain > options.CostToBeat
        || (Cost > options.CostToBeat && options.LeadsToKnownMinimum?.Invoke(problem.EstimateOf(State)) == true);

    /// <summary>Raises the damping until a step earns a fair share of what the linear model promises.</summary>
    private Search SearchForStep()
    {
        do
        {
            factorIsOfLastStep = true;
            var isSolved = cholesky.FactorizeAndSolve(problem.RightSide, step, damping);
            if (isSolved && PredictedGain() is >= 0 and var predictedGain)
            {
                var gain = TryStep();
                if (gain > LeastGainRatio * predictedGain)
                {
                    return Search.FoundStep;
                }

                if (Math.Abs(gain) < NegligibleGain)
                {
                    return Search.NothingToGain;
                }

                if (options.RefitsPositions && RescueCandidate(LeastGainRatio * predictedGain))
                {
                    return Search.FoundStep;
                }
            }

            damping = Math.Max(DampingFactor * damping, options.LeastRetryDamping);
        }
        while (damping < options.MaxDamping);
        return Search.GaveUp;
    }

    /// <summary>
    /// A step that turns a long stretch of the route moves its far end along a tangent, not an arc. Its headings may be
    /// right all the same, so refit the positions to them (variable projection) before giving it up.
    /// </summary>
    private bool RescueCandidate(double leastGain)
    {
        factorIsOfLastStep = false;
        if (problem.FitPositions(candidate, cholesky) && GainOfCandidate() > leastGain)
        {
            return true;
        }

        problem.Linearize(State);
        return false;
    }

    /// <summary>
    /// Near the minimum, the factor of the last step can show that nothing is left to gain, or take the little that is.
    /// </summary>
    private Search? SearchWithPreviousFactor()
    {
        var isFactorStale = !factorIsOfLastStep
            || lastGain >= options.SmallGain * Cost
            || damping >= options.InitialDamping;
        if (!options.PredictsConvergence || isFactorStale)
        {
            return null;
        }

        cholesky.Solve(problem.RightSide, step);
        var predictedGain = PredictedGain();
        if (predictedGain < NegligibleGain)
        {
            return Search.NothingToGain;
        }

        var isLastStep = LmOptions.ModelError * LmOptions.ModelError * predictedGain < NegligibleGain;
        var convergesFast = predictedGain < options.FastConvergence * lastGain;
        if (!isLastStep && !convergesFast)
        {
            return null;
        }

        var modelError = Math.Abs(TryStep() / predictedGain - 1);
        var leftBehind = modelError * modelError * predictedGain;
        if (isLastStep && modelError < options.LastStepError && leftBehind < NegligibleGain)
        {
            AcceptCandidate();
            return Search.NothingToGain;
        }

        return convergesFast && modelError < RoughModelError ? Search.FoundStep : null;
    }

    /// <summary>The fall in cost that the undamped linear model predicts for the step.</summary>
    private double PredictedGain() => problem.RightSide.Dot(step) + damping * step.Dot(step);

    private double TryStep()
    {
        problem.Move(candidate, State, step);
        return GainOfCandidate();
    }

    private double GainOfCandidate()
    {
        candidateCost = problem.CostAt(candidate);
        return Cost - candidateCost;
    }

    private void AcceptCandidate()
    {
        (State, candidate) = (candidate, State);
        lastGain = Cost - candidateCost;
        Cost = candidateCost;
        damping = Math.Max(damping / DampingFactor, double.Epsilon);
        Iterations++;
        SolveProgress.Current?.Cost = Cost;
    }
}
