using System.Runtime.InteropServices;
using Relative = SlamBench.Model.IRelative<
    SlamBench.Model.Sighting3, SlamBench.Geometry.Pose3, SlamBench.Geometry.Point3>;

namespace SlamBench.Model;

/// <summary>One measurement of a landmark from a pose in space.</summary>
/// <param name="Pose">The index in <see cref="Dataset3.PoseIds"/> of the observing pose.</param>
/// <param name="Landmark">The index in <see cref="Dataset3.LandmarkIds"/> of the landmark.</param>
/// <param name="Position">In the pose's frame.</param>
/// <param name="Information">Over (x, y, z) in that frame.</param>
public readonly record struct Sighting3(int Pose, int Landmark, Point3 Position, Symmetric3x3 Information)
    : ISighting<Sighting3, Pose3, Point3>
{
    int Relative.Observer => Pose;

    int Relative.Target => Landmark;

    bool Relative.HasFullRank => Information.HasFullRank;

    SymmetricMatrix Relative.Information => SymmetricMatrix.Of(Information);

    Sighting3 Relative.Invertible => this with { Information = Information.Invertible };

    Point3 ISighting<Sighting3, Pose3, Point3>.PositionInSpace => Position;

    Symmetric3x3 ISighting<Sighting3, Pose3, Point3>.NoiseInSpace => Information.Invertible.Inverse();

    /// <summary>The position on a slant, so that landmarks above one another are told apart.</summary>
    private (double, double) View => (Position.X + Position.Z / Math.PI, Position.Y);

    Sighting3 Relative.Between(int observer, int target) => this with { Pose = observer, Landmark = target };

    Sighting3 Relative.With(SymmetricMatrix information) => this with { Information = information.As3x3 };

    Sighting3 Relative.Weighted(double weight) => this with { Information = Information.Scaled(weight) };

    Sighting3 Relative.Checked() => Position.IsFinite ? this : throw new InputException("the position is not finite");

    int Relative.CompareValues(in Sighting3 other) =>
        MemoryMarshal.AsBytes([this]).SequenceCompareTo(MemoryMarshal.AsBytes([other]));

    int ISighting<Sighting3, Pose3, Point3>.CompareViews(in Sighting3 other) => View.CompareTo(other.View);

    Point3 ISighting<Sighting3, Pose3, Point3>.InWorld(Pose3 observer) => observer.ToWorld(Position);

    Sighting3 ISighting<Sighting3, Pose3, Point3>.SeenThrough(Pose3 sensor) => this with
    {
        Position = sensor.ToWorld(Position),
        Information = sensor.Rotation.Matrix.Around(Matrix3.Of(Information)).AsSymmetric,
    };

    Sighting3 Relative.Redrawn(Pose3 observer, Point3 target, NoiseDraw noise)
    {
        var error = noise.Error(3);
        return this with
        {
            Position = observer.ToLocal(target) + new Point3(error[0], error[1], error[2]),
            Information = Information.Scaled(noise.Weight),
        };
    }

    internal double Cost(in Pose3 pose, Point3 landmark)
    {
        var error = pose.ToLocal(landmark) - Position;
        return error.Dot(Information.Times(error));
    }
}
