using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>What a trial says of the best minimum so far.</summary>
internal enum Opinion
{
    Better,
    Agrees,
    Worse,
}

/// <summary>Lifts an estimate of that cost, and tries what comes of it; null if nothing does.</summary>
internal delegate Opinion? TryLifted<in T>(T best, double cost, bool isThorough);

/// <summary>The lowest minimum that any seed has led to, and the work of all attempts.</summary>
internal sealed class MinimumSearch(IRefiner refiner, LmOptions descent)
{
    private const double SameCost = 1e-6;
    private const int MostUnwindings = 3;

    /// <summary>A wrong minimum winds some loop a whole turn too far, so somewhere its orientations differ by much more than this.</summary>
    private const double SameBasinRadians = 1;

    /// <summary>A poor seed can crawl for hundreds of steps, so only the most promising one is followed to its end.</summary>
    private readonly LmOptions brief = descent with { MaxIterations = 25, Patience = 12 }, whole = descent with { MaxIterations = 300 };

    /// <summary>Gives up at the first step that needs damping.</summary>
    private readonly LmOptions direct = descent with { MaxIterations = 8, MaxDamping = 0 };

    private SolveResult work = new(SolveStatus.Failed, null);

    public SolveResult Best { get; private set; } = SolveResult.Failure("no starting point has a cost small enough to represent");

    /// <summary>The best estimate, if its descent has ended.</summary>
    public IEstimate? Minimum => Best.Status == SolveStatus.Converged ? Best.Answer : null;

    public void Count(SolveResult seed) => work = seed.After(work);

    public void Count(int factorizations) => work = work with { Factorizations = work.Factorizations + factorizations };

    /// <summary>Whether a seed lies in the basin of the <see cref="Minimum"/>, given the angle between the two at each pose.</summary>
    public bool SharesBasin<T>(Func<T, int, double> radiansApart)
        where T : IEstimate =>
        Minimum is T minimum && Enumerable.Range(0, minimum.PoseIds.Length).All(pose => Math.Abs(radiansApart(minimum, pose)) <= SameBasinRadians);

    /// <param name="start">The seed.</param>
    /// <param name="isLifted">A lifted seed is never hopeless, and its first steps can be small, so it is not dropped for them.</param>
    public Opinion Try(IEstimate? start, bool isLifted = false)
    {
        if (start is null)
        {
            return Opinion.Worse;
        }

        var slack = SameCost * Math.Max(Best.Cost, 1);
        var trial = Refine(start, Best.Answer is null || isLifted ? brief : brief with { CostToBeat = Best.Cost + slack });
        var opinion = trial.Answer is null ? Opinion.Worse
            : Math.Abs(trial.Cost - Best.Cost) <= slack ? Opinion.Agrees
            : Best.Answer is null || trial.Cost < Best.Cost ? Opinion.Better
            : Opinion.Worse;
        Best = opinion == Opinion.Better ? trial : Best;
        return opinion;
    }

    /// <summary>A first seed that is kept only if a few whole steps take it to a minimum. A poor one then costs little, and holds no better one back.</summary>
    public void TryShortCut(IEstimate? start)
    {
        if (start is not null && Refine(start, direct) is { Status: SolveStatus.Converged } minimum)
        {
            Best = minimum;
        }
    }

    /// <summary>Orientations in the basin of the best minimum agree with it, and need neither positions nor a descent.</summary>
    public Opinion TryOrientations(bool sharesBasin, Func<IEstimate?> place, bool isLifted = false)
    {
        if (sharesBasin)
        {
            return Opinion.Agrees;
        }

        Count(factorizations: 1);
        return Try(place(), isLifted);
    }

    /// <summary>Whether the best estimate comes back from a brief lifting. If it ends in any other minimum, better or worse, the graph has many.</summary>
    public bool SurvivesLifting<T>(TryLifted<T> tryLifted)
        where T : IEstimate => Lift(tryLifted, isThorough: false) == Opinion.Agrees;

    /// <summary>Gives the best estimate a few thorough chances to unwind, for as long as each helps.</summary>
    public void Unwind<T>(TryLifted<T> tryLifted)
        where T : IEstimate
    {
        for (var (round, helps) = (0, true); helps && round < MostUnwindings; round++)
        {
            helps = Lift(tryLifted, isThorough: true) == Opinion.Better;
        }
    }

    public SolveResult Finish()
    {
        var result = Best is { Status: SolveStatus.IterationLimit, Answer: { } reached } ? Refine(reached, whole) : Best;
        return result with { Iterations = work.Iterations, Factorizations = work.Factorizations };
    }

    private Opinion? Lift<T>(TryLifted<T> tryLifted, bool isThorough)
        where T : IEstimate
    {
        if (Best.Answer is not T best)
        {
            return null;
        }

        Count(factorizations: 1);
        return tryLifted(best, Best.Cost, isThorough);
    }

    private SolveResult Refine(IEstimate start, LmOptions options)
    {
        var result = refiner.Minimize(start, options);
        Count(result);
        return result;
    }
}
