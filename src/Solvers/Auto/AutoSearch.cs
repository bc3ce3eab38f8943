using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>
/// <c>auto</c>: refines the cheapest seed that suits the data, and stops as soon as there is evidence that the minimum
/// is the global one. A low chi2 is no evidence, since many files overstate their noise. Without evidence the graph has
/// many minima, and the best so far is lifted to a higher rank, as in SE-Sync's Riemannian staircase, to escape it.
/// </summary>
/// <typeparam name="TEstimate">The estimate of the space.</typeparam>
/// <typeparam name="TOrientation">A pose's orientation there.</typeparam>
internal abstract class AutoSearch<TEstimate, TOrientation>(IRefiner refiner, LmOptions descent)
    where TEstimate : class, IEstimate
{
    private const int MostEscapes = 3;

    /// <summary>
    /// In another minimum a loop has another winding number, so some orientation differs by far more.
    /// </summary>
    private const double SameBasinRadians = 1;

    protected MinimumSearch Search { get; } = new(refiner, descent);

    /// <param name="budget">It fails if no minimum is confirmed within about so many factorisations.</param>
    public SolveResult Run(int budget = int.MaxValue)
    {
        Search.Budget = budget;
        var isConfirmed = TrySeeds();
        if (!isConfirmed)
        {
            EscapeLocalMinima();
        }

        var result = Search.Finish();
        var isCutShort = Search.IsSpent && !(isConfirmed && result.Status == SolveStatus.Converged);
        return isCutShort ? SolveResult.Failure("no minimum was confirmed within the budget").After(result) : result;
    }

    /// <summary>
    /// Tries seeds, the cheapest first. This and the other tries return whether the minimum is confirmed.
    /// </summary>
    protected abstract bool TrySeeds();

    protected abstract TOrientation OrientationOf(TEstimate estimate, int pose);

    protected abstract double RadiansApart(TOrientation a, TOrientation b);

    /// <summary>
    /// The orientations that come of lifting a minimum of that cost; null if the relaxation is singular.
    /// </summary>
    protected abstract TOrientation[]? Lift(TEstimate minimum, double cost, bool isThorough);

    /// <summary>The estimate whose positions fit the orientations best; null if they are undetermined.</summary>
    protected abstract TEstimate? Place(TOrientation[] orientations);

    /// <summary>Confirms the minimum if another solver's whole estimate leads to it too.</summary>
    protected bool TryWhole(SolveResult seed)
    {
        Search.Count(seed);
        return seed.Answer is TEstimate start
            && (SharesBasin(pose => OrientationOf(start, pose)) || Search.Try(start) == Outcome.Same);
    }

    /// <summary>Confirms the minimum if it comes back from a brief lifting.</summary>
    protected bool TryLifting() => TryLifted(isThorough: false) == Outcome.Same;

    /// <summary>Orientations in the basin of the best minimum need neither positions nor a descent.</summary>
    protected Outcome TryOrientations(TOrientation[] orientations, Func<TEstimate?> place, bool isLifted = false)
    {
        if (SharesBasin(pose => orientations[pose]))
        {
            return Outcome.Same;
        }

        Search.Count(factorizations: 1);
        return Search.Try(place(), isLifted);
    }

    protected bool SharesBasin(Func<int, TOrientation> orientationOf) =>
        Search.Minimum is TEstimate minimum
        && Enumerable.Range(0, minimum.PoseIds.Length)
            .All(pose => RadiansApart(orientationOf(pose), OrientationOf(minimum, pose)) <= SameBasinRadians);

    private void EscapeLocalMinima()
    {
        for (var round = 0; round < MostEscapes; round++)
        {
            if (TryLifted(isThorough: true) != Outcome.Better)
            {
                return;
            }
        }
    }

    private Outcome TryLifted(bool isThorough)
    {
        if (Search.Best.Answer is not TEstimate best || Search.IsSpent)
        {
            return Outcome.Worse;
        }

        Search.Count(factorizations: 1);
        return Lift(best, Search.Best.Cost, isThorough) is { } orientations
            ? TryOrientations(orientations, () => Place(orientations), isLifted: true)
            : Outcome.Worse;
    }
}
