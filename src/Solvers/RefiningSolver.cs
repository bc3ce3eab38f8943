using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>A solver whose seeds, descents and covariances all share one <see cref="IRefiner"/>. The catalogue knows which data it takes.</summary>
internal sealed class RefiningSolver(string name, Func<IRefiner, SolveResult> solve, SightingResidual residual = SightingResidual.Smooth)
    : BuiltInSolver(name)
{
    /// <summary>Whether it must round as it does in every release.</summary>
    public bool KeepsBits { get; init; } = true;

    /// <summary>A seed followed by Levenberg-Marquardt.</summary>
    public static RefiningSolver Seeded(string name, Func<IRefiner, SolveResult> seed, LmOptions options) => new(
        name,
        refiner =>
        {
            var start = seed(refiner);
            var refined = start.Answer is { } estimate ? refiner.Minimize(estimate, options).After(start) : start;
            return refined with { Message = refined.Message ?? start.Message };
        },
        options.Residual);

    public override (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(IDataset dataset)
    {
        var refiner = IRefiner.For(dataset, residual, KeepsBits);
        var result = dataset is Dataset3 { FixedPoses.IsEmpty: true } floating ? SolveOntoLandmarks(floating, refiner) : solve(refiner);
        return (result, () => result.Answer is { } estimate ? refiner.Covariances(estimate) : null);
    }

    protected override IMarginals? Covariances(IDataset dataset, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return IRefiner.For(dataset, residual, KeepsBits).Covariances(estimate);
    }

    /// <summary>Seeds in space need a fixed pose, so the graph is solved on its own axes and then moved onto its fixed landmarks.</summary>
    private SolveResult SolveOntoLandmarks(Dataset3 dataset, IRefiner refiner)
    {
        var own = solve(new Refiner3(dataset.Anchored));
        return own.Estimate3 is { } estimate ? refiner.Minimize(dataset.Settled(estimate), new()).After(own) : own;
    }
}
