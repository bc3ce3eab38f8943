using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>A solver under one name, for planar data, 3D data or both.</summary>
internal sealed record AnySolver(ISolver? Planar, ISolver3? Spatial)
{
    public string Name => Planar?.Name ?? Spatial!.Name;

    /// <summary>The object whose code does the work.</summary>
    public object Code => (object?)Planar ?? Spatial!;

    public bool Rejects => Code is BuiltInSolver { Rejects: true };

    public bool IsBuiltIn => Code is RfmSolver or RfmSolver3 or BuiltInSolver;

    /// <summary>
    /// A solver for whatever it implements. RFM-SLAM has a class for each space, and either stands for both.
    /// </summary>
    public static AnySolver Of(object solver) => solver switch
    {
        RfmSolver { RoundsHeadings: false } rfm => new(rfm, new RfmSolver3(rfm.Options)),
        RfmSolver3 rfm => new(new RfmSolver(rfm.Options), rfm),
        BuiltInSolver { IsPlanarOnly: true } planar => new(planar, null),
        _ => new(solver as ISolver, solver as ISolver3),
    };

    /// <exception cref="InputException">It cannot take data of that dimension.</exception>
    public void Require(bool isSpatial, string dataName)
    {
        if (isSpatial && Spatial is null)
        {
            var names = string.Join(", ", SolverCatalog.Names3);
            throw new InputException(
                $"solver '{Name}' is planar only, and {dataName} is 3D; the 3D solvers are {names}");
        }

        if (!isSpatial && Planar is null)
        {
            throw new InputException($"solver '{Name}' is 3D only, and {dataName} is planar");
        }
    }

    public SolveResult Solve(FactorGraph dataset) =>
        dataset.Face is Dataset3 spatial ? Spatial!.Solve(spatial) : Planar!.Solve((Dataset)dataset);

    /// <summary>
    /// Solves in the caller's workspace scope. Until that closes, the function gives the covariances that the solver
    /// claims for its estimate.
    /// </summary>
    public (SolveResult Result, Func<IEstimate, IMarginals?> Covariances) SolveInScope(FactorGraph dataset)
    {
        object? solver = dataset.IsSpatial ? Spatial : Planar;
        if (solver is not IKeepsFactor ours)
        {
            return (Solve(dataset), estimate => Covariances(dataset, estimate));
        }

        var (result, kept) = ours.SolveInScope(dataset);
        return (result, _ => kept());
    }

    private IMarginals? Covariances(FactorGraph dataset, IEstimate estimate) => dataset.Face is Dataset3 spatial
        ? (Spatial as ICovarianceSolver3)?.Covariances(spatial, (Estimate3)estimate)
        : (Planar as ICovarianceSolver)?.Covariances((Dataset)dataset, (Estimate)estimate);
}
