using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>What a trial says of the best minimum so far.</summary>
internal enum Opinion
{
    Better,
    Agrees,
    Worse,
}

/// <summary>The lowest minimum that any seed has led to, and the work of all attempts.</summary>
internal sealed class MinimumSearch(IRefiner refiner, LmOptions descent)
{
    private const double SameCost = 1e-6;
    private const int MostUnwindings = 4;

    /// <summary>A wrong minimum winds some loop a whole turn too far, so somewhere its orientations differ by much more than this.</summary>
    private const double SameBasinRadians = 1;

    /// <summary>A poor seed can crawl for hundreds of steps, so only the most promising one is followed to its end.</summary>
    private readonly LmOptions brief = descent with { MaxIterations = 25, Patience = 12 }, whole = descent with { MaxIterations = 300 };

    private SolveResult work = new(SolveStatus.Failed, null);

    /// <summary>A lifted seed is never hopeless, and its first steps can be small, so it is not dropped for them.</summary>
    private bool isUnwinding;

    public SolveResult Best { get; private set; } = SolveResult.Failure("no starting point has a cost small enough to represent");

    /// <summary>The best estimate, if its descent has ended.</summary>
    public IEstimate? Minimum => Best.Status == SolveStatus.Converged ? Best.Answer : null;

    public void Count(SolveResult seed) => work = seed.After(work);

    public void Count(int factorizations) => work = work with { Factorizations = work.Factorizations + factorizations };

    /// <summary>Whether a seed lies in the basin of the <see cref="Minimum"/>, given the angle between the two at each pose.</summary>
    public bool SharesBasin<T>(Func<T, int, double> radiansApart)
        where T : IEstimate =>
        Minimum is T minimum && Enumerable.Range(0, minimum.PoseIds.Length).All(pose => Math.Abs(radiansApart(minimum, pose)) <= SameBasinRadians);

    public Opinion Try(IEstimate? start)
    {
        if (start is null)
        {
            return Opinion.Worse;
        }

        var slack = SameCost * Math.Max(Best.Cost, 1);
        var trial = Refine(start, Best.Answer is null || isUnwinding ? brief : brief with { CostToBeat = Best.Cost + slack });
        var opinion = trial.Answer is null ? Opinion.Worse
            : Math.Abs(trial.Cost - Best.Cost) <= slack ? Opinion.Agrees
            : Best.Answer is null || trial.Cost < Best.Cost ? Opinion.Better
            : Opinion.Worse;
        Best = opinion == Opinion.Better ? trial : Best;
        return opinion;
    }

    /// <summary>Orientations in the basin of the best minimum agree with it, and need neither positions nor a descent.</summary>
    public Opinion TryOrientations(bool sharesBasin, Func<IEstimate?> place)
    {
        if (sharesBasin)
        {
            return Opinion.Agrees;
        }

        Count(factorizations: 1);
        return Try(place());
    }

    /// <summary>
    /// Gives the best estimate a few chances to unwind, for as long as each helps. The first is brief. If it ends in any other
    /// minimum, better or worse, then the graph has many and deserves thorough ones.
    /// </summary>
    /// <param name="tryLifted">Lifts an estimate, given its cost and whether to be thorough, and tries what comes of it; null if nothing does.</param>
    public void Unwind<T>(Func<T, double, bool, Opinion?> tryLifted)
        where T : IEstimate
    {
        isUnwinding = true;
        for (var round = 0; round < MostUnwindings && Best.Answer is T best; round++)
        {
            Count(factorizations: 1);
            var opinion = tryLifted(best, Best.Cost, round > 0);
            if (opinion is null or Opinion.Agrees || (opinion == Opinion.Worse && round > 0))
            {
                return;
            }
        }
    }

    public SolveResult Finish()
    {
        var result = Best is { Status: SolveStatus.IterationLimit, Answer: { } reached } ? Refine(reached, whole) : Best;
        return result with { Iterations = work.Iterations, Factorizations = work.Factorizations };
    }

    private SolveResult Refine(IEstimate start, LmOptions options)
    {
        var result = refiner.Minimize(start, options);
        Count(result);
        return result;
    }
}
