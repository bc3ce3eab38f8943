using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// A solver whose seeds, descents and covariances all share one <see cref="IRefiner"/>. The catalogue knows which data
/// it takes.
/// </summary>
internal sealed class RefiningSolver(
    string name, Func<IRefiner, SolveResult> solve, SightingResidual residual = SightingResidual.Smooth)
    : BuiltInSolver(name)
{
    /// <summary>Whether it must round as it does in every release.</summary>
    public bool KeepsBits { get; init; } = true;

    /// <summary>A seed followed by Levenberg-Marquardt, whose options may be others in 3D.</summary>
    public static RefiningSolver Seeded(
        string name, Func<IRefiner, SolveResult> seed, LmOptions options, LmOptions? inSpace = null)
    {
        return new(name, SeedAndRefine, options.Residual);

        SolveResult SeedAndRefine(IRefiner refiner)
        {
            var isInParts = Seeding.IsNeededFor(refiner.Dataset);
            var start = isInParts ? Seeding.Of(refiner, seed) : seed(refiner);
            if (start.Answer is not { } estimate)
            {
                return start;
            }

            var descent = refiner.Dataset.IsSpatial && inSpace is not null ? inSpace : options;
            var refined = refiner.Minimize(estimate, descent).After(start);
            return refined with { Message = refined.Message ?? start.Message };
        }
    }

    public override (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(FactorGraph dataset)
    {
        var refiner = IRefiner.For(dataset, residual, KeepsBits);
        var result = dataset.IsSpatial && !Seeding.IsNeededFor(dataset) ? SolveAnchored(refiner) : solve(refiner);
        return (result, () => result.Answer is { } estimate ? refiner.Covariances(estimate) : null);
    }

    protected override IMarginals? Covariances(FactorGraph dataset, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return IRefiner.For(dataset, residual, KeepsBits).Covariances(estimate);
    }

    /// <summary>Seeds in space need a fixed pose in every piece: see <see cref="Anchoring"/>.</summary>
    private SolveResult SolveAnchored(IRefiner refiner)
    {
        var wasAnchored = false;
        var own = Seeding.Of(refiner, part =>
        {
            wasAnchored = part != refiner;
            return solve(part);
        });
        return wasAnchored && own.Answer is { } estimate ? refiner.Minimize(estimate, new()).After(own) : own;
    }
}
