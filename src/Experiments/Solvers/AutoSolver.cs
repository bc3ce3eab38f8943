using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>
/// Refines the seed that suits the data, then asks the other seeds for a second opinion. A low chi2 cannot show that
/// a minimum is the best one, since many files overstate their noise; two independent seeds that agree are better evidence.
/// </summary>
internal sealed class AutoSolver(RfmOptions rfmOptions) : ICovarianceSolver
{
    /// <summary>A wrong minimum winds some loop a whole turn too far, so somewhere its headings differ by much more than this.</summary>
    private const double SameBasinRadians = 1;

    private const double SameCost = 1e-6;

    private static readonly LmOptions Trial = new() { MaxIterations = 25 };
    private static readonly LmOptions Refinement = new() { MaxIterations = 300 };

    private readonly RfmSolver rfm = new(rfmOptions with { Weight = RotationWeight.InverseVariance });

    public string Name => "auto";

    public SolveResult Solve(Dataset dataset)
    {
        Func<Dataset, SolveResult>[] seeds = RfmSolver.Suits(dataset)
            ? [rfm.Solve, SpectralSeed.Of, OdometrySeed.Of]
            : [SpectralSeed.Of, rfm.Solve, OdometrySeed.Of];
        SolveResult? best = null;
        var work = new SolveResult(SolveStatus.Failed, null);
        foreach (var seed in seeds)
        {
            var start = seed(dataset);
            work = start.After(work);
            if (start.Estimate is null)
            {
                continue;
            }

            if (best is { Status: SolveStatus.Converged, Estimate: { } optimum } && ShareBasin(start.Estimate, optimum))
            {
                break;
            }

            var refined = Refine(dataset, start.Estimate, costToBeat: best is { Status: SolveStatus.Converged } ? best.Cost : double.PositiveInfinity);
            work = refined.After(work);
            if (best is not null && Math.Abs(refined.Cost - best.Cost) <= SameCost * Math.Max(best.Cost, 1))
            {
                break;
            }

            best = best?.Estimate is null || refined.Cost < best.Cost ? refined : best;
        }

        return (best ?? work) with { Iterations = work.Iterations, Factorizations = work.Factorizations };
    }

    public Marginals? Covariances(Dataset dataset, Estimate estimate) => LevenbergMarquardt.Covariances(dataset, estimate, Refinement.Residual);

    /// <summary>A seed that is still far behind a converged rival after a short trial is not worth a long descent.</summary>
    private static SolveResult Refine(Dataset dataset, Estimate start, double costToBeat)
    {
        var trial = LevenbergMarquardt.Minimize(dataset, start, Trial);
        return trial is { Status: SolveStatus.IterationLimit, Estimate: { } reached } && trial.Cost < 2 * costToBeat
            ? LevenbergMarquardt.Minimize(dataset, reached, Refinement).After(trial)
            : trial;
    }

    private static bool ShareBasin(Estimate a, Estimate b)
    {
        for (var i = 0; i < a.Poses.Length; i++)
        {
            if (Math.Abs(Angle.Wrap(a.Poses[i].Theta - b.Poses[i].Theta)) > SameBasinRadians)
            {
                return false;
            }
        }

        return true;
    }
}
