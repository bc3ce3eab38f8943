using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>Where a seed led, beside the best minimum so far.</summary>
internal enum Outcome
{
    Better,
    Same,
    Worse,
}

/// <summary>The lowest minimum that any seed has led to, and the work of all attempts.</summary>
/// <param name="refiner">The graph's problem.</param>
/// <param name="descent">The settings that all descents share.</param>
/// <param name="isInBasin">Whether an estimate is so near the best minimum that its descent need not go on.</param>
internal sealed class MinimumSearch(IRefiner refiner, LmOptions descent, Func<IEstimate, bool>? isInBasin = null)
{
    /// <summary>A minimum that is within this share of a lower bound needs no further search.</summary>
    public const double ProvedGap = 1e-4;

    /// <summary>Minima whose costs differ by less than this share are taken to be the same.</summary>
    private const double SameCost = 1e-6;

    /// <summary>
    /// A poor seed can crawl for hundreds of steps, so only the most promising one is followed to its end.
    /// </summary>
    private readonly LmOptions brief = descent with { MaxIterations = 25, Patience = 12 };

    /// <summary>Follows that most promising seed.</summary>
    private readonly LmOptions whole = descent with { MaxIterations = 300 };

    /// <summary>Gives up at the first step that needs damping.</summary>
    private readonly LmOptions direct = descent with { MaxIterations = 8, MaxDamping = 0 };

    private SolveResult work = new(SolveStatus.Failed, null);

    public SolveResult Best { get; private set; } =
        SolveResult.Failure("no starting point has a cost small enough to represent");

    /// <summary>The best estimate, if its descent has ended.</summary>
    public IEstimate? Minimum => Best.Status == SolveStatus.Converged ? Best.Answer : null;

    /// <summary>After so many factorisations no further seed is followed.</summary>
    public int Budget { get; set; } = int.MaxValue;

    public bool IsSpent => work.Factorizations >= Budget;

    public void Count(SolveResult seed) => work = seed.After(work);

    public void Count(int factorizations) => work = work with { Factorizations = work.Factorizations + factorizations };

    /// <param name="start">The seed.</param>
    /// <param name="isLifted">
    /// A lifted seed is never hopeless, and its first steps can be small, so it is not dropped for them.
    /// </param>
    public Outcome Try(IEstimate? start, bool isLifted = false)
    {
        if (start is null || IsSpent)
        {
            return Outcome.Worse;
        }

        var slack = SameCost * Math.Max(Best.Cost, descent.CostUnit);
        var mayDrop = Best.Answer is not null && !isLifted;
        var rival = brief with { CostToBeat = Best.Cost + slack, LeadsToKnownMinimum = isInBasin };
        var trial = Refine(start, mayDrop ? rival : brief);
        if (trial.Answer is null)
        {
            return Outcome.Worse;
        }

        if (Math.Abs(trial.Cost - Best.Cost) <= slack)
        {
            return Outcome.Same;
        }

        if (Best.Answer is null || trial.Cost < Best.Cost)
        {
            Best = trial;
            return Outcome.Better;
        }

        var wasDropped = mayDrop && trial.Status == SolveStatus.Stalled;
        return wasDropped && isInBasin?.Invoke(trial.Answer) == true ? Outcome.Same : Outcome.Worse;
    }

    /// <summary>
    /// A first seed that is kept only if a few whole steps take it to a minimum. A poor one then costs little, and
    /// holds no better one back.
    /// </summary>
    public void TryShortCut(IEstimate? start)
    {
        if (start is not null && Refine(start, direct) is { Status: SolveStatus.Converged } minimum)
        {
            Best = minimum;
        }
    }

    public SolveResult Finish()
    {
        var result = !IsSpent && Best is { Status: SolveStatus.IterationLimit, Answer: { } reached }
            ? Refine(reached, whole)
            : Best;
        return result with { Iterations = work.Iterations, Factorizations = work.Factorizations };
    }

    private SolveResult Refine(IEstimate start, LmOptions options)
    {
        var result = refiner.Minimize(start, options with { MaxIterations = Math.Min(options.MaxIterations, Budget) });
        Count(result);
        return result;
    }
}
