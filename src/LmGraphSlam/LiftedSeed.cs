using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

// A heading's two complex coordinates.
using Lifted = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.LmGraphSlam;

/// <summary>
/// Escapes a local minimum by lifting. A loop cannot change its winding number while each heading stays on its
/// circle, but it can on a sphere. As in the Riemannian staircase of SE-Sync and CPL-SLAM, each heading is given a
/// second complex coordinate. We minimise the <see cref="ComplexRelaxation"/> there by ADMM with momentum, which needs
/// only one factorisation, and round the result back onto the circle.
/// </summary>
internal static class LiftedSeed
{
    /// <summary>
    /// ADMM's penalty, in units of the cost per pose, which is the size of the multipliers on |z| = 1.
    /// </summary>
    private const double Penalty = 32;

    /// <summary>
    /// A long loop is far softer than the penalty, and would barely move unless each sweep carried on from the last.
    /// The sweeps stop converging where <see cref="Penalty"/> × (1 − this) falls below about a half.
    /// </summary>
    private const double Momentum = 0.98;

    /// <summary>The second coordinate starts as a small scrambled copy of the first: zero would stay zero.</summary>
    private const double PerturbationSize = 0.3;

    /// <summary>That copy is turned by so many radians times the square of the pose's index.</summary>
    private const double PerturbationRadians = 0.01;

    private const int BriefSweeps = 200;
    private const int ThoroughSweeps = 600;

    /// <summary>Headings in the world's frame; null if the relaxation is singular.</summary>
    public static double[]? From(ComplexRelaxation relaxation, Estimate minimum, double cost, bool isThorough = false)
    {
        using var scope = Workspace.Open();
        var penalty = Penalty * cost / relaxation.PoseCount;
        if (!relaxation.Factorize(penalty))
        {
            return null;
        }

        var onSphere = Workspace.Take<Lifted>(relaxation.PoseCount);
        var multipliers = Workspace.Zeroed<Lifted>(relaxation.PoseCount);
        var vector = Workspace.Zeroed<Complex2x2>(relaxation.VertexCount);
        for (var pose = 0; pose < onSphere.Length; pose++)
        {
            // A grounded dataset ends with the world, which faces along x.
            var heading = minimum.Poses.ElementAtOrDefault(pose).Rotation;
            var scramble = Rotation2.FromAngle(PerturbationRadians * pose * pose);
            var second = PerturbationSize * (heading * scramble).Direction;
            onSphere[pose] = Normalised(Vector256.Create(heading.Cos, heading.Sin, second.X, second.Y));
            vector[pose] = new(default, penalty * onSphere[pose]);
        }

        var sweeps = isThorough ? ThoroughSweeps : BriefSweeps;
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            relaxation.Form.Solve(vector);
            vector.Span[onSphere.Length..].Clear();
            for (var pose = 0; pose < onSphere.Length; pose++)
            {
                var moved = vector[pose].Bottom + multipliers[pose];
                var next = Normalised(moved);
                multipliers[pose] = moved - next;
                var extrapolated = next + Momentum * (next - onSphere[pose]);
                vector[pose] = new(default, penalty * (extrapolated - multipliers[pose]));
                onSphere[pose] = next;
            }
        }

        return relaxation.Orient(Project(onSphere));
    }

    /// <summary>
    /// Onto the complex line that the points lie nearest to: the leading eigenvector of their 2×2 Gram matrix.
    /// </summary>
    private static Rotation2[] Project(Buffer<Lifted> lifted)
    {
        var points = Array.ConvertAll(
            lifted.Span.ToArray(),
            point => (First: new Point2(point[0], point[1]), Second: new Point2(point[2], point[3])));

        // The difference of the Gram matrix's diagonal entries, and the entry off its diagonal.
        var excess = 0.0;
        var coupling = default(Point2);
        foreach (var (a, b) in points)
        {
            excess += a.LengthSquared - b.LengthSquared;
            coupling += new Point2(b.Dot(a), b.Cross(a));
        }

        var tilt = Rotation2.FromAngle(Angle.Of(new(excess, 2 * coupling.Length)) / 2);
        var phase = Rotation2.Toward(coupling);
        return Array.ConvertAll(
            points,
            point => Rotation2.Toward(tilt.Cos * point.First + tilt.Sin * (phase * point.Second)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lifted Normalised(Lifted point) => point / Math.Sqrt(Vector256.Dot(point, point));
}
