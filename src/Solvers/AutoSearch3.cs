using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary><see cref="AutoSearch"/> in space. The evidence is a relaxation that changed little, or two seeds that agree.</summary>
internal sealed class AutoSearch3(Refiner3 refiner, RfmOptions rfmOptions)
{
    /// <summary>Half of what a loop that is pulled both ways round gives: see <see cref="Spatial.ChordalRelaxation.Solve"/>.</summary>
    private const double SlightDistortion = 0.25;

    private readonly Dataset3 dataset = refiner.Dataset;
    private readonly MinimumSearch search = new(refiner, LmOptions.Thrifty);

    public SolveResult Run()
    {
        // Noisy sightings shrink the relaxed rotations until they say little, so RFM-SLAM goes first where there are any.
        var isConfirmed = dataset.Sightings.IsEmpty
            ? TryChordal(withTranslations: false) || TryChordal(withTranslations: true) || TryRfm()
            : TryRfm() || TryChordal(withTranslations: true);
        if (!isConfirmed && !TryWhole(SolveResult.InSpace(SolveStatus.Converged, DeadReckoning3.Of(dataset))) && !search.SurvivesLifting<Estimate3>(TryLifted))
        {
            search.Unwind<Estimate3>(TryLifted);
        }

        return search.Finish();
    }

    private bool TryChordal(bool withTranslations)
    {
        search.Count(factorizations: 1);
        if (ChordalSeed.Orientations(refiner, withTranslations) is not var (rotations, distortion))
        {
            return false;
        }

        var opinion = TryRotations(rotations);
        return opinion == Opinion.Agrees || (opinion == Opinion.Better && distortion < SlightDistortion && search.Minimum is not null);
    }

    private Opinion? TryLifted(Estimate3 best, double cost, bool isThorough) =>
        LiftedSeed3.From(refiner, best, cost, isThorough) is { } rotations ? TryRotations(rotations, isLifted: true) : null;

    private Opinion TryRotations(Rotation3[] rotations, bool isLifted = false) =>
        search.TryOrientations(SharesBasin(pose => rotations[pose]), () => refiner.Place(rotations), isLifted);

    private bool TryRfm() => TryWhole(new RfmSolver3(rfmOptions with { Weight = RotationWeight.InverseVariance }).Solve(dataset));

    private bool TryWhole(SolveResult seed)
    {
        search.Count(seed);
        return seed.Estimate3 is { } start && (SharesBasin(pose => start.Poses[pose].Rotation) || search.Try(start) == Opinion.Agrees);
    }

    private bool SharesBasin(Func<int, Rotation3> rotationOf) =>
        search.SharesBasin((Estimate3 minimum, int pose) => (rotationOf(pose).Inverse * minimum.Poses[pose].Rotation).Radians);
}
