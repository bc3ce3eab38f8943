using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>The built-in solvers, by name.</summary>
public static class SolverCatalog
{
    internal const string Rfm = "rfm";
    internal const string Baseline = "lm";
    internal const string Smooth = "lm-smooth";
    internal const string Refined = "rfm-refined";
    internal const string Auto = "auto";
    internal const string Robust = "robust";

    private const string Spectral = "spectral";
    private const string Lago = "lago";
    private const string Projection = "vp";

    /// <summary>Near the rounding of a cost.</summary>
    private const double OptimumTolerance = 1e-14;

    /// <summary>Every name that <see cref="Create"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. All(new()).Select(solver => solver.Name)];

    /// <summary>Every name that <see cref="Create3"/> takes.</summary>
    public static IReadOnlyList<string> Names3 { get; } =
        [.. All(new()).Where(solver => solver.Spatial is not null).Select(solver => solver.Name)];

    /// <summary>The solvers of the default grid: the paper's two, and the two that tell seed from residual.</summary>
    internal static string[] GridDefault => [Rfm, Baseline, Smooth, Refined];

    /// <summary>The solvers that recorded graphs get by default.</summary>
    internal static string[] BenchDefault => [Auto, Spectral, Smooth];

    /// <summary>Makes a solver. The options apply to those that use RFM-SLAM.</summary>
    /// <exception cref="InputException">The name is unknown.</exception>
    public static ICovarianceSolver Create(string name, RfmOptions? rfmOptions = null) =>
        (ICovarianceSolver)Find(name, rfmOptions).Planar!;

    /// <summary>Makes a solver for 3D data.</summary>
    /// <exception cref="InputException">The name is unknown, or the solver is planar only.</exception>
    public static ICovarianceSolver3 Create3(string name, RfmOptions? rfmOptions = null)
    {
        var solver = Find(name, rfmOptions);
        solver.Require(isSpatial: true, "the data");
        return (ICovarianceSolver3)solver.Spatial!;
    }

    /// <summary>Makes <c>robust</c> with another trust in odometry.</summary>
    public static ICovarianceSolver CreateRobust(Trust trust) => (ICovarianceSolver)Find(Robust, trust: trust).Planar!;

    /// <summary>The same for 3D data.</summary>
    public static ICovarianceSolver3 CreateRobust3(Trust trust) => (ICovarianceSolver3)CreateRobust(trust);

    internal static AnySolver Find(string name, RfmOptions? rfmOptions = null, Trust trust = default) =>
        All(rfmOptions ?? new(), trust)
            .FirstOrDefault(solver => solver.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"unknown solver {InputException.Quote(name)}; the solvers are {string.Join(", ", Names)}");

    /// <summary>
    /// The best minimum that we can find, followed until nothing moves, so that it hardly depends on the way there.
    /// </summary>
    internal static IEstimate? Optimum(FactorGraph dataset) => Find(Auto).Solve(dataset).Answer is { } found
        ? LocalMinimum.Near(dataset, found, new() { Tolerance = OptimumTolerance }).Answer
        : null;

    /// <summary>In words, what a solver starts from. None of ours reads a file's guess.</summary>
    internal static string StartOf(string name) => name switch
    {
        Baseline or Smooth or Projection => "dead reckoning",
        Rfm or Lago => "the chained relative rotations",
        Refined => "rfm's estimate",
        _ => "its own seed",
    };

    private static SolveResult FromOdometry(IRefiner refiner) =>
        SolveResult.Of(SolveStatus.Converged, refiner.Dataset.DeadReckoning());

    private static SolveResult ByVariableProjection(IRefiner refiner) =>
        VariableProjection.Minimize((Refiner)refiner, new());

    private static Func<IRefiner, SolveResult> Either(
        Func<Refiner, SolveResult> planar, Func<Refiner3, SolveResult> spatial) =>
        refiner => refiner is Refiner3 inSpace ? spatial(inSpace) : planar((Refiner)refiner);

    private static RefiningSolver AutoWithin(int budget, RfmOptions rfm, bool givesUp = false)
    {
        var search = Either(
            planar => new PlanarSearch(planar, rfm).Run(budget, givesUp),
            spatial => new SpatialSearch(spatial, rfm).Run(budget, givesUp));
        return new(Auto, Solve) { KeepsBits = false };

        SolveResult Solve(IRefiner refiner) => Seeding.IsNeededFor(refiner.Dataset)
            ? new BodySearch(refiner, search).Run(givesUp)
            : search(refiner);
    }

    private static IEnumerable<AnySolver> All(RfmOptions rfm, Trust trust = default)
    {
        // It takes the baseline's steps and only stops sooner, so the residual alone explains any difference.
        var smooth = LmOptions.Baseline with
        {
            Residual = SightingResidual.Smooth,
            Tolerance = new LmOptions().Tolerance,
            PredictsConvergence = true,
        };
        var fromRfm = Either(
            planar => new RfmSolver(rfm).Solve(planar.Dataset),
            spatial => new RfmSolver3(rfm).Solve(spatial.Dataset));
        var auto = AutoWithin(int.MaxValue, rfm);
        var brief = AutoWithin(PlainSolvers.BriefBudget, rfm, givesUp: true);
        ISolver[] solvers =
        [
            new RfmSolver(rfm),
            RefiningSolver.Seeded(Baseline, FromOdometry, LmOptions.Baseline, inSpace: smooth),
            RefiningSolver.Seeded(Smooth, FromOdometry, smooth),
            RefiningSolver.Seeded(Refined, fromRfm, new()),
            RefiningSolver.Seeded(Spectral, Seeding.Relaxed, new()),
            auto,
            new RfmSolver(rfm) { RoundsHeadings = true },
            new RefiningSolver(Projection, ByVariableProjection) { IsPlanarOnly = true },
            new RobustSolver(Robust, new(auto, brief, AutoWithin(PlainSolvers.RoughBudget, rfm)), trust),
        ];
        return solvers.Select(AnySolver.Of);
    }
}
