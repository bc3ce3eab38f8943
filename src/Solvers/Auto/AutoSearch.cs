using SlamBench.Certificates;
using SlamBench.LmGraphSlam;

namespace SlamBench.Solvers;

/// <summary>
/// <c>auto</c>: refines the cheapest seed that suits the data, and stops as soon as the minimum is proved to be the
/// global one, or there is other evidence that it is. A low chi2 is no evidence, since many files overstate their
/// noise. Without evidence the graph has many minima, and the best so far is lifted to a higher rank, as in SE-Sync's
/// Riemannian staircase, to escape it.
/// </summary>
/// <typeparam name="TEstimate">The estimate of the space.</typeparam>
/// <typeparam name="TOrientation">A pose's orientation there.</typeparam>
internal abstract class AutoSearch<TEstimate, TOrientation>(IRefiner refiner, LmOptions descent)
    where TEstimate : class, IEstimate
{
    /// <summary>
    /// In another minimum a loop has another winding number, so some orientation differs by far more.
    /// </summary>
    protected const double SameBasinRadians = 1;

    private const int MostEscapes = 3;

    private IEstimate? unproved;

    protected MinimumSearch Search => field ??= new(refiner, descent, EndsDescentsInBasin ? IsDeepInBasin : null);

    /// <summary>Whether a later seed's descent agrees as soon as it is deep in the basin of the best minimum.</summary>
    protected virtual bool EndsDescentsInBasin => false;

    /// <summary>In doubles alone, since more digits would cost more than the other seeds do.</summary>
    protected LowerBound Bound => field ??= new(refiner.Dataset, refiner.Order) { MostPreciseEntries = 0 };

    /// <param name="budget">It stops after about so many factorisations.</param>
    /// <param name="givesUp">Whether it then fails, instead of returning a minimum that is not confirmed.</param>
    public SolveResult Run(int budget = int.MaxValue, bool givesUp = false)
    {
        Search.Budget = budget;
        var isConfirmed = Seeds.Any(trySeed => trySeed() || TryProof()) || Escape(() => TryLifted(isThorough: true));
        if (!isConfirmed)
        {
            SearchOn();
        }

        var result = Search.Finish();
        var isCutShort = givesUp && Search.IsSpent && !(isConfirmed && result.Status == SolveStatus.Converged);
        return isCutShort ? SolveResult.Failure("no minimum was confirmed within the budget").After(result) : result;
    }

    /// <summary>Where information is less than 1, so is the cost that counts as small.</summary>
    protected static LmOptions ScaledTo(FactorGraph graph, LmOptions options)
    {
        var first = graph.Informations.First();
        return options with { CostUnit = Math.Min(first.TraceOf(0, first.Size), 1) };
    }

    /// <summary>
    /// The seeds, the cheapest first. Each returns whether it confirms the minimum, and the proof is tried if not.
    /// </summary>
    protected abstract Func<bool>[] Seeds { get; }

    /// <summary>Whatever else may find a lower minimum, once lifting does not.</summary>
    protected virtual void SearchOn()
    {
    }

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

    /// <summary>A brief lifting. It starts from the minimum, so it confirms nothing by coming back.</summary>
    protected bool TryLifting()
    {
        TryLifted(isThorough: false);
        return false;
    }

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

    protected bool SharesBasin(Func<int, TOrientation> orientationOf, double radians = SameBasinRadians) =>
        Search.Minimum is TEstimate minimum
        && Enumerable.Range(0, minimum.PoseIds.Length)
            .All(pose => RadiansApart(orientationOf(pose), OrientationOf(minimum, pose)) <= radians);

    /// <summary>A bound that leaves measurements out would not be tight, so it is not tried.</summary>
    protected virtual bool IsProved(IEstimate minimum, double cost)
    {
        if (!LowerBound.TakesAllOf(refiner.Dataset))
        {
            return false;
        }

        Search.Count(factorizations: 1);
        return Bound.At(minimum) >= (1 - MinimumSearch.ProvedGap) * cost;
    }

    /// <summary>Repeats a way out of the minimum while it gains. Returns whether it ends at a proved one.</summary>
    protected bool Escape(Func<Outcome> wayOut)
    {
        for (var round = 0; round < MostEscapes && wayOut() == Outcome.Better; round++)
        {
            if (TryProof())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A descent can pass one minimum on its way to another, so it must come nearer than a seed.</summary>
    private bool IsDeepInBasin(IEstimate reached) =>
        SharesBasin(pose => OrientationOf((TEstimate)reached, pose), SameBasinRadians / 2);

    /// <summary>The certificate, unless it has failed on this minimum before.</summary>
    private bool TryProof()
    {
        if (Search.Minimum is not { } minimum || minimum == unproved)
        {
            return false;
        }

        unproved = minimum;
        return IsProved(minimum, Search.Best.Cost);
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
