using System.Numerics;

namespace SlamBench.Certificates;

/// <summary>
/// The <see cref="LowerCost{T}"/> of a 3D graph. A pose's block is one row of its rotation matrix and the same
/// coordinate of its position, so the three rows are three columns of Δ.
/// </summary>
internal sealed class SpatialLowerCost<T> : LowerCost<T>
    where T : unmanaged,
        IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T>
{
    private const int Position = 3;

    private readonly Estimate3 estimate;

    /// <param name="dataset">The measurements.</param>
    /// <param name="estimate">With unit quaternions.</param>
    /// <param name="pattern">See <see cref="LowerBound.PatternOf"/>.</param>
    /// <param name="entries">Zero.</param>
    public SpatialLowerCost(Dataset3 dataset, Estimate3 estimate, BlockGraph pattern, Buffer<T> entries)
        : base(pattern, entries, rows: 3)
    {
        this.estimate = estimate;
        var link = 0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            AddPoseEdge(link++, edge);
        }

        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            AddSighting(link++, sighting);
        }

        foreach (var (vertex, value, information) in WorldEdges.Of(dataset.Graph))
        {
            if (vertex.IsPose)
            {
                AddPoseEdge(link, new(World, vertex.Index, value, information.As6x6));
            }
            else
            {
                AddSighting(link, new(World, vertex.Index, value.Position, information.As3x3));
            }
        }
    }

    private void AddPoseEdge(int link, in PoseEdge3 edge)
    {
        var (from, to, information) = (edge.From, edge.To, edge.Information);
        var (lever, offset) = Observe(from, estimate.Poses[to].Position, edge.Motion.Position);
        var axes = edge.Motion.Rotation;
        var turn = RotationOf(from).Inverse * RotationOf(to);
        var turnError = (axes.Inverse * turn).Positive;
        var error = new Vector6(axes.Inverse * offset, turnError.Vector);
        var pull = information.Times(error);
        var part = IsotropicPart.Of(information);
        Constant += error.Dot(pull);

        AddTranslation(link, from, to, part.Translation, lever, axes * pull.Shift);
        CountRounding(information.Position.Trace, lever, offset, pull.Shift);

        var (torque, weight) = OrientationWeight.Of(information, part, pull.Turn, turnError);
        AddRotation(link, from, to, turn.Matrix, weight, torque);
        Rounding.Add(information.Rotation.Trace, size: 1, error.Turn.LengthSquared, pull.Turn.Length);
    }

    private void AddSighting(int link, in Sighting3 sighting)
    {
        var (lever, error) = Observe(sighting.Pose, estimate.Landmarks[sighting.Landmark], sighting.Position);
        var pull = sighting.Information.Times(error);
        var weight = IsotropicPart.OfPoint(sighting.Information).Translation;
        Constant += error.Dot(pull);
        AddTranslation(link, sighting.Pose, estimate.Poses.Length + sighting.Landmark, weight, lever, pull);
        CountRounding(sighting.Information.Trace, lever, error, pull);
    }

    private Rotation3 RotationOf(int pose) => pose == World ? Rotation3.Identity : estimate.Poses[pose].Rotation;

    /// <summary>The lever d, and that less the measurement. The world cannot turn, so it has no lever.</summary>
    private (Point3 Lever, Point3 Offset) Observe(int observer, Point3 target, Point3 measured)
    {
        var lever = observer == World ? default : estimate.Poses[observer].ToLocal(target);
        return (lever, (observer == World ? target : lever) - measured);
    }

    private void CountRounding(double trace, Point3 lever, Point3 error, Point3 pull) =>
        Rounding.Add(trace, lever.Length + error.Length, error.LengthSquared, pull.Length * (1 + lever.Length));

    /// <summary>2 (R β)ᵀw + τ|w|², where w = Δp_j − Δp_i − ΔR d.</summary>
    private void AddTranslation(int link, int from, int to, double weight, Point3 lever, Point3 pull)
    {
        var target = Pattern.SizeOf(to) - 1;
        var force = RotationOf(from) * pull;
        LoadTranslation(from, to, weight, pull.Length, lever.LengthSquared);
        Diagonal(to, target, target) += weight;
        AddForce(to, target, force);
        if (from == World)
        {
            return;
        }

        Diagonal(from, Position, Position) += weight;
        Link(link, Position, target) += -weight;
        ReadOnlySpan<double> d = [lever.X, lever.Y, lever.Z], beta = [pull.X, pull.Y, pull.Z];
        for (var i = 0; i < 3; i++)
        {
            var weighted = Product(weight, d[i]);
            Diagonal(from, Position, i) += weighted + -beta[i];
            Link(link, i, target) += weighted * -1.0 + beta[i];
            for (var j = 0; j <= i; j++)
            {
                Diagonal(from, i, j) += (weighted + -beta[i] / 2) * d[j] + Product(-beta[j] / 2, d[i]);
            }
        }

        AddForce(from, Position, -force);
        AddTorque(from, pull.Cross(lever));
    }

    /// <summary>½ ⟨R_i M [h]×, W⟩ + tr(W A Wᵀ), where W = ΔR_j − ΔR_i M and M is the estimate's own turn.</summary>
    private void AddRotation(int link, int from, int to, in Matrix3 turn, in Matrix3 weight, Point3 torque)
    {
        Span<double> a = stackalloc double[9], m = stackalloc double[9], twist = stackalloc double[9];
        Spell(weight, a);
        LoadRotation(from, to, Math.Sqrt(weight.Dot(weight)) + torque.Length);
        AddTorque(to, 0.5 * torque);
        for (var i = 0; i < 3; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                a[3 * j + i] = a[3 * i + j];
                Diagonal(to, i, j) += a[3 * i + j];
            }
        }

        if (from == World)
        {
            return;
        }

        Spell(turn, m);
        Spell(turn * Matrix3.Identity.CrossedBy(0.25 * torque), twist);
        AddTorque(from, -0.5 * (turn * torque));
        for (var i = 0; i < 3; i++)
        {
            for (var k = 0; k < 3; k++)
            {
                var ma = Product(m[3 * i], a[k]) + Product(m[3 * i + 1], a[3 + k]) + Product(m[3 * i + 2], a[6 + k]);
                Link(link, i, k) += ma * -1.0 + twist[3 * i + k];
                for (var j = 0; j <= i; j++)
                {
                    Diagonal(from, i, j) += ma * m[3 * j + k];
                }
            }
        }

        static void Spell(in Matrix3 matrix, Span<double> entries)
        {
            (entries[0], entries[1], entries[2]) = matrix.X;
            (entries[3], entries[4], entries[5]) = matrix.Y;
            (entries[6], entries[7], entries[8]) = matrix.Z;
        }
    }

    private void AddForce(int block, int unknown, Point3 force)
    {
        Slope(0, block, unknown) += force.X;
        Slope(1, block, unknown) += force.Y;
        Slope(2, block, unknown) += force.Z;
    }

    /// <summary>Adds ½ R [t]× to g, for a torque t in the pose's own frame.</summary>
    private void AddTorque(int pose, Point3 torque)
    {
        var rotation = estimate.Poses[pose].Rotation.Matrix;
        for (var row = 0; row < 3; row++)
        {
            var slope = 0.5 * rotation[row].Cross(torque);
            Slope(row, pose, 0) += slope.X;
            Slope(row, pose, 1) += slope.Y;
            Slope(row, pose, 2) += slope.Z;
        }
    }
}
