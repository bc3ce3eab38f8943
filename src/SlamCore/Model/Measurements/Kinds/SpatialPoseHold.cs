using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// Holds some directions of a pose in space, for the <see cref="Gauge"/>. Its error has an entry for each held
/// direction and none for the others: a stiff prior with singular information would leak its rounding into them.
/// Its values are the pose, and then each direction as a shift and a turn. It is in no file.
/// </summary>
internal sealed class SpatialPoseHold()
    : MeasurementKind<Pose3, Point3>(Space.Spatial, [VertexType.Pose], "x y z qx qy qz qw directions", size: 6)
{
    private const int PoseNumbers = 7;

    private static readonly SpatialPoseHold Kind = new();

    public override bool IsLinearInPositions => true;

    public static Measurement Of(int pose, Pose3 value, SymmetricMatrix held, double stiffness)
    {
        var directions = held.Root();
        var information = new SymmetricMatrix(Kind.Size);
        for (var i = 0; i < directions.Count; i++)
        {
            information[i, i] = stiffness;
        }

        var (p, q) = value;
        double[] values = [p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W, .. directions.SelectMany(direction => direction)];
        return new(Kind, [Vertex.Pose(pose)], [.. values], information);
    }

    public override void Evaluate(Measurement hold, VertexValues<Pose3, Point3> at, Residual residual)
    {
        var v = hold.Values.AsSpan();
        var pose = at.Poses[hold.First];
        var shift = pose.Position - new Point3(v[0], v[1], v[2]);
        var turn = (pose.Rotation * new Rotation3(v[3], v[4], v[5], v[6]).Inverse).Positive;
        for (var row = 0; PoseNumbers + row * Size < v.Length; row++)
        {
            var direction = v[(PoseNumbers + row * Size)..];
            var along = new Point3(direction[0], direction[1], direction[2]);
            var about = new Point3(direction[3], direction[4], direction[5]);
            residual.Error[row] = along.Dot(shift) + 2 * about.Dot(turn.Vector);
            residual.SetDerivatives(row, 0, firstUnknown: 0, along);
            residual.SetDerivatives(row, 0, firstUnknown: 3, 2 * (about * turn.VectorRate));
        }
    }

    /// <summary>A hold has no noise.</summary>
    public override ImmutableArray<double> Redrawn(
        Measurement hold, VertexValues<Pose3, Point3> truth, double[] error) => hold.Values;
}
