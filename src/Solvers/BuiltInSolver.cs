using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>The public interfaces of both dimensions, on a solver that is written once.</summary>
internal abstract class BuiltInSolver(string name) : ICovarianceSolver, ICovarianceSolver3, IKeepsFactor
{
    public string Name => name;

    /// <summary>Whether its results say what it rejected.</summary>
    public virtual bool Rejects => false;

    public bool IsPlanarOnly { get; init; }

    public SolveResult Solve(Dataset dataset) => SolveAlone(dataset);

    SolveResult ISolver3.Solve(Dataset3 dataset) => SolveAlone(dataset);

    Marginals? ICovarianceSolver.Covariances(Dataset dataset, Estimate estimate) =>
        (Marginals?)Covariances(dataset, estimate);

    Marginals3? ICovarianceSolver3.Covariances(Dataset3 dataset, Estimate3 estimate) =>
        (Marginals3?)Covariances(dataset, estimate);

    public abstract (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(FactorGraph dataset);

    public SolveResult SolveAlone(FactorGraph dataset)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Result;
    }

    protected abstract IMarginals? Covariances(FactorGraph dataset, IEstimate estimate);
}
