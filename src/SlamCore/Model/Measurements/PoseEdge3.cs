using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Relative = SlamBench.Model.IRelative<
    SlamBench.Model.PoseEdge3, SlamBench.Geometry.Pose3, SlamBench.Geometry.Pose3>;

namespace SlamBench.Model;

/// <summary>A measured motion between two poses in space.</summary>
/// <param name="From">
/// The index in <see cref="Dataset3.PoseIds"/> of the pose in whose frame the motion is given.
/// </param>
/// <param name="To">The index of the pose that the motion leads to.</param>
/// <param name="Motion">The measurement Z.</param>
/// <param name="Information">
/// As in g2o, of the translation of Z⁻¹ Xi⁻¹ Xj and the vector part of its quaternion.
/// That is half the angle, so σ radians is 4/σ².
/// </param>
public readonly record struct PoseEdge3(int From, int To, Pose3 Motion, Symmetric6x6 Information)
    : IPoseEdge<PoseEdge3, Pose3>
{
    int Relative.Observer => From;

    int Relative.Target => To;

    bool Relative.HasFullRank => Information.HasFullRank;

    SymmetricMatrix Relative.Information => SymmetricMatrix.Of(Information);

    PoseEdge3 Relative.Invertible => this with { Information = Information.Invertible };

    Pose3 IPoseEdge<PoseEdge3, Pose3>.MotionInSpace => Motion;

    Symmetric6x6 IPoseEdge<PoseEdge3, Pose3>.NoiseInSpace
    {
        get
        {
            var noise = Information.Invertible.Inverse();
            return new(noise.Position, noise.Rotation.Scaled(4)) { Coupling = 2 * noise.Coupling };
        }
    }

    PoseEdge3 Relative.Between(int observer, int target) => this with { From = observer, To = target };

    PoseEdge3 Relative.With(SymmetricMatrix information) => this with { Information = information.As6x6 };

    PoseEdge3 IPoseEdge<PoseEdge3, Pose3>.With(Pose3 motion) => this with { Motion = motion };

    PoseEdge3 Relative.Weighted(double weight) => this with { Information = Information.Scaled(weight) };

    PoseEdge3 Relative.Checked() => this with { Motion = Checked(Motion, "motion") };

    int Relative.CompareValues(in PoseEdge3 other) =>
        MemoryMarshal.AsBytes([this]).SequenceCompareTo(MemoryMarshal.AsBytes([other]));

    PoseEdge3 Relative.Redrawn(Pose3 observer, Pose3 target, NoiseDraw noise) => this with
    {
        Motion = Measure(observer.Between(target), noise.Error(6)),
        Information = Information.Scaled(noise.Weight),
    };

    /// <summary>The pose with a unit quaternion whose w is not negative.</summary>
    /// <exception cref="InputException">It is not finite, or its quaternion is far from unit length.</exception>
    internal static Pose3 Checked(Pose3 pose, string name) => pose.IsFinite
        ? pose with { Rotation = Quaternions.Checked(pose.Rotation).Positive }
        : throw new InputException($"the {name} is not finite");

    /// <summary>The measurement Z whose error Z⁻¹ X is the one given, or half a turn if that is longer.</summary>
    internal static Pose3 Measure(Pose3 actual, double[] error)
    {
        var vector = new Point3(error[3], error[4], error[5]);
        var turn = new Rotation3(vector, Math.Sqrt(Math.Max(1 - vector.LengthSquared, 0))).Normalised();
        var motion = actual.Compose(new Pose3(new(error[0], error[1], error[2]), turn).Inverse());
        return motion with { Rotation = motion.Rotation.Positive };
    }

    /// <summary>Where the measurement puts the second pose: Xi Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Pose3 Expected(in Pose3 from) => new(from.ToWorld(Motion.Position), from.Rotation * Motion.Rotation);

    internal double Cost(in Pose3 from, in Pose3 to)
    {
        var error = Expected(from).Between(to);
        return Information.Quadratic(new(error.Position, error.Rotation.Positive.Vector));
    }
}
