using Relative = SlamBench.Model.IRelative<
    SlamBench.Model.PoseEdge, SlamBench.Geometry.Pose2, SlamBench.Geometry.Pose2>;

namespace SlamBench.Model;

/// <summary>A measured motion between two poses: odometry or a loop closure.</summary>
/// <param name="From">
/// The index in <see cref="Dataset.PoseIds"/> of the pose in whose frame the motion is given.
/// </param>
/// <param name="To">The index of the pose that the motion leads to.</param>
/// <param name="Motion">The measurement Z.</param>
/// <param name="Information">The inverse covariance of the error Z⁻¹ Xi⁻¹ Xj, as in g2o.</param>
public readonly record struct PoseEdge(int From, int To, Pose2 Motion, Symmetric3x3 Information)
    : IPoseEdge<PoseEdge, Pose2>
{
    int Relative.Observer => From;

    int Relative.Target => To;

    bool Relative.HasFullRank => Information.HasFullRank;

    SymmetricMatrix Relative.Information => SymmetricMatrix.Of(Information);

    PoseEdge Relative.Invertible => this with { Information = Information.Invertible };

    Pose3 IPoseEdge<PoseEdge, Pose2>.MotionInSpace => Pose3.Of(Motion);

    Symmetric6x6 IPoseEdge<PoseEdge, Pose2>.NoiseInSpace
    {
        get
        {
            var noise = Information.Invertible.Inverse();
            return new(new(noise.Position, default, 1), Symmetric3x3.Diagonal(1, 1, noise.TT))
            {
                Coupling = Matrix3.Outer(Point3.Of(noise.Coupling), new(0, 0, 1)),
            };
        }
    }

    PoseEdge Relative.Between(int observer, int target) => this with { From = observer, To = target };

    PoseEdge Relative.With(SymmetricMatrix information) => this with { Information = information.As3x3 };

    PoseEdge IPoseEdge<PoseEdge, Pose2>.With(Pose3 motion) => this with { Motion = motion.FromAbove };

    PoseEdge Relative.Weighted(double weight) => this with { Information = Information.Scaled(weight) };

    PoseEdge Relative.Checked() => Motion.IsFinite ? this : throw new InputException("the motion is not finite");

    int Relative.CompareValues(in PoseEdge other) => Numbers().AsSpan().SequenceCompareTo(other.Numbers());

    PoseEdge Relative.Redrawn(Pose2 observer, Pose2 target, NoiseDraw noise) => this with
    {
        Motion = Measure(observer.Between(target), Motion, Information, noise.Error(3)),
        Information = Information.Scaled(noise.Weight),
    };

    /// <summary>The measurement Z whose error Z⁻¹ X is the one given.</summary>
    internal static Pose2 Measure(Pose2 actual, Pose2 stated, in Symmetric3x3 information, double[] error)
    {
        // The information is on the axes of the measured heading. One that says nothing of heading keeps its axes.
        var seen = information.TT == 0 ? actual with { Theta = stated.Theta } : actual;
        return seen.Compose(new Pose2(error[0], error[1], error[2]).Inverse());
    }

    internal int Other(int pose) => pose == From ? To : From;

    private double[] Numbers()
    {
        var m = Information;
        return [Motion.X, Motion.Y, Motion.Theta, m.XX, m.XY, m.XT, m.YY, m.YT, m.TT];
    }
}
