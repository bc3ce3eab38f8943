using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

// A heading's two complex coordinates.
using Lifted = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.LmGraphSlam;

/// <summary>
/// A way out of a local minimum. A loop that is wound a turn too far cannot unwind while each heading stays on its
/// circle, but it can on a sphere. As in the Riemannian staircase of SE-Sync and CPL-SLAM, each heading is given a
/// second complex coordinate; we minimise the <see cref="ComplexRelaxation"/> there by ADMM with momentum, which needs only one
/// factorisation, and project back onto the circle.
/// </summary>
internal static class LiftedSeed
{
    /// <summary>ADMM's penalty, in units of the cost per pose, which is the size of the multipliers on |z| = 1.</summary>
    private const double Penalty = 32;

    /// <summary>
    /// A long loop is far softer than the penalty, and would barely move unless each sweep carried on from the last. The sweeps
    /// stop settling where <see cref="Penalty"/> × (1 − this) falls below about a half.
    /// </summary>
    private const double Momentum = 0.98;

    private const int BriefSweeps = 200, ThoroughSweeps = 600;

    /// <summary>Headings in the world's frame; null if the relaxation is singular.</summary>
    public static double[]? From(ComplexRelaxation relaxation, Estimate minimum, double cost, bool isThorough = false)
    {
        using var scope = Workspace.Open();
        var penalty = Penalty * cost / relaxation.PoseCount;
        if (!relaxation.Factorize(penalty))
        {
            return null;
        }

        // The second coordinate starts as a small scrambled copy of the first: exactly zero would stay zero.
        var (onSphere, multipliers) = (Workspace.Take<Lifted>(relaxation.PoseCount), Workspace.Zeroed<Lifted>(relaxation.PoseCount));
        var vector = Workspace.Zeroed<Complex2x2>(relaxation.VertexCount);
        for (var pose = 0; pose < onSphere.Length; pose++)
        {
            // A grounded dataset ends with the world, which faces along x.
            var heading = minimum.Poses.ElementAtOrDefault(pose).Rotation;
            var scrambled = 0.3 * (heading * Rotation2.FromAngle(0.01 * pose * pose)).Direction;
            onSphere[pose] = Normalised(Vector256.Create(heading.Cos, heading.Sin, scrambled.X, scrambled.Y));
            vector[pose] = new(default, penalty * onSphere[pose]);
        }

        for (var sweep = 0; sweep < (isThorough ? ThoroughSweeps : BriefSweeps); sweep++)
        {
            relaxation.Form.Solve(vector);
            vector.Span[onSphere.Length..].Clear();
            for (var pose = 0; pose < onSphere.Length; pose++)
            {
                var moved = vector[pose].Bottom + multipliers[pose];
                var next = Normalised(moved);
                multipliers[pose] = moved - next;
                vector[pose] = new(default, penalty * (next + Momentum * (next - onSphere[pose]) - multipliers[pose]));
                onSphere[pose] = next;
            }
        }

        return relaxation.Orient(Project(onSphere));
    }

    /// <summary>Onto the complex line that the points lie nearest to: the leading eigenvector of their 2×2 Gram matrix.</summary>
    private static Rotation2[] Project(Buffer<Lifted> lifted)
    {
        var points = Array.ConvertAll(lifted.Span.ToArray(), point => (First: new Point2(point[0], point[1]), Second: new Point2(point[2], point[3])));
        var (excess, coupling) = (0.0, default(Point2));
        foreach (var (a, b) in points)
        {
            excess += a.LengthSquared - b.LengthSquared;
            coupling += new Point2(b.Dot(a), b.Cross(a));
        }

        var (tilt, phase) = (Rotation2.FromAngle(Angle.Of(new(excess, 2 * coupling.Length)) / 2), Rotation2.Toward(coupling));
        return [.. points.Select(point => Rotation2.Toward(tilt.Cos * point.First + tilt.Sin * (phase * point.Second)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lifted Normalised(Lifted point) => point / Math.Sqrt(Vector256.Dot(point, point));
}
