using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;

namespace SlamBench.Solvers;

/// <summary>
/// The 3D seeds of <c>auto</c>. Besides the proof, two things confirm a minimum. A relaxation that is nearly tight
/// costs less, and two seeds that agree serve where there is no proof.
/// </summary>
internal sealed class SpatialSearch(Refiner3 refiner, RfmOptions rfmOptions)
    : AutoSearch<Estimate3, Rotation3>(refiner, ScaledTo(refiner.Dataset, LmOptions.Thrifty))
{
    /// <summary>Half of what an inconsistent loop gives: see <see cref="ChordalRelaxation.Solve"/>.</summary>
    private const double SlightDistortion = 0.25;

    private readonly Dataset3 dataset = refiner.Dataset;

    /// <summary>RFM-SLAM goes first where there are sightings, whose noise shrinks the relaxed rotations.</summary>
    protected override Func<bool>[] Seeds => dataset.Sightings.IsEmpty
        ? [TryRotationsAlone, TryWithTranslations, TryRfm, TryDeadReckoning, TryLifting]
        : [TryRfm, TryWithTranslations, TryDeadReckoning, TryLifting];

    /// <summary>Steps are dear in space. In the plane they are not, and noisy graphs lose minima by this.</summary>
    protected override bool EndsDescentsInBasin => true;

    protected override Rotation3 OrientationOf(Estimate3 estimate, int pose) => estimate.Poses[pose].Rotation;

    protected override double RadiansApart(Rotation3 a, Rotation3 b) => (a.Inverse * b).Radians;

    protected override Rotation3[]? Lift(Estimate3 minimum, double cost, bool isThorough) =>
        LiftedSeed3.From(refiner, minimum, cost, isThorough);

    protected override Estimate3? Place(Rotation3[] orientations) => refiner.Place(orientations);

    private bool TryRotationsAlone() => TryChordal(withTranslations: false);

    private bool TryWithTranslations() => TryChordal(withTranslations: true);

    private bool TryChordal(bool withTranslations)
    {
        Search.Count(factorizations: 1);
        if (ChordalSeed.Orientations(refiner, withTranslations) is not var (rotations, distortion))
        {
            return false;
        }

        if (Search.Minimum is Estimate3 minimum && StrayPoses.ComeBack(dataset, minimum, rotations, SameBasinRadians))
        {
            return true;
        }

        var outcome = TryOrientations(rotations, () => Place(rotations));
        var isTight = distortion < SlightDistortion;
        return outcome == Outcome.Same || (isTight && outcome == Outcome.Better && Search.Minimum is not null);
    }

    private bool TryRfm() =>
        TryWhole(new RfmSolver3(rfmOptions with { Weight = RotationWeight.InverseVariance }).Solve(dataset));

    private bool TryDeadReckoning() => TryWhole(SolveResult.InSpace(SolveStatus.Converged, DeadReckoning3.Of(dataset)));
}
