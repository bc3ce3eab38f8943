using MathNet.Numerics.LinearAlgebra;
using SlamBench.LmGraphSlam;
using SlamBench.Memory;
using SlamBench.Problems;
using SlamBench.Sparse;

namespace SlamBench.Scoring;

/// <summary>
/// The least position error that any unbiased solver can have, from the information matrix at the truth.
/// </summary>
/// <param name="Rms">√(trace of the position covariance / poses).</param>
/// <param name="Mean">
/// The mean RMSE of an estimator on that bound. It is lower, and is what a mean over runs compares with.
/// </param>
internal sealed record CramerRaoFloor(double Rms, double Mean)
{
    private const int LanczosSteps = 24;

    /// <summary>Lanczos has exhausted its subspace once a residual is this share of the first variance.</summary>
    private const double LanczosBreakdown = 1e-10;

    /// <summary>A rigid motion with no larger norm than this moves nothing.</summary>
    private const double NegligibleMotion = 1e-9;

    /// <summary>Null if the levels are so far apart that the information matrix is singular to rounding.</summary>
    public static CramerRaoFloor? Of(Instance exact, bool aligned = false)
    {
        using var scope = Workspace.Open();
        var problem = IRefiner.For(exact.Dataset, SightingResidual.RangeBearing);
        var cholesky = problem.Cholesky;
        var dataset = exact.Dataset;
        if (!problem.FactorizeAt(exact.Truth!.Values))
        {
            return null;
        }

        var poses = dataset.PoseCount;
        var marginals = problem.Marginals();
        var meanSquare = Enumerable.Range(0, poses).Average(pose => marginals.OfPosition(pose).Trace);
        var removed = aligned ? RigidMotions(dataset, exact.Truth.Values.ArrangedFor(dataset).InSpace, cholesky) : [];
        meanSquare -= removed.Sum(motion => VarianceAlong(motion, cholesky)) / poses;
        if (!(meanSquare > 0))
        {
            return null;
        }

        var variances = LargestVariances(cholesky, dataset, removed);
        double[] shares = [.. variances.Select(variance => Math.Max(variance, 0) / poses / meanSquare)];
        var rest = Math.Max(1 - shares.Sum(), 0);
        var rms = Math.Sqrt(meanSquare);
        return new(rms, rms * ExpectedRoot(shares, rest));
    }

    /// <summary>
    /// E √(rest + Σ share × χ²₁), by √q = ∫ (1 − e^(−tq)) t^(−3/2) dt / (2√π) and the moment generating function of χ².
    /// The many small modes in <paramref name="rest"/> average out, so they count as a constant.
    /// </summary>
    internal static double ExpectedRoot(double[] shares, double rest)
    {
        const double Step = 0.25, Extent = 40;
        var sum = 0.0;
        for (var logT = -Extent; logT <= Extent; logT += Step)
        {
            var t = Math.Exp(logT);
            var logMgf = -t * rest - shares.Sum(share => Math.Log(1 + 2 * t * share)) / 2;
            sum += (1 - Math.Exp(logMgf)) / Math.Sqrt(t);
        }

        return sum * Step / (2 * Math.Sqrt(Math.PI));
    }

    /// <summary>
    /// The translations and rotations of all positions, as orthonormal vectors. Alignment takes away the error along
    /// them.
    /// </summary>
    private static List<Buffer<double>> RigidMotions(FactorGraph dataset, Estimate3 truth, SparseCholesky cholesky)
    {
        var motions = new List<Buffer<double>>();
        var axes = Matrix3.Identity;
        var origin = truth.Poses[0].Position;
        foreach (var axis in Enumerable.Range(0, dataset.PointSize))
        {
            Add(_ => axes[axis]);
        }

        // In the plane, the only rotation is about the last axis, z.
        var rotations = dataset.PoseSize - dataset.PointSize;
        foreach (var axis in Enumerable.Range(0, 3).TakeLast(rotations))
        {
            Add(position => axes[axis].Cross(position - origin));
        }

        return motions;

        void Add(Func<Point3, Point3> velocity)
        {
            var vector = Workspace.Zeroed<double>(cholesky.Structure.Graph.UnknownCount);
            for (var pose = 0; pose < truth.Poses.Length; pose++)
            {
                vector.Three(dataset.PoseSize * pose) = velocity(truth.Poses[pose].Position);
            }

            // A rotation about a straight route moves nothing.
            KeepPositions(vector, dataset, motions);
            var length = Math.Sqrt(vector.Dot(vector));
            if (length > NegligibleMotion)
            {
                vector.Scale(1 / length);
                motions.Add(vector);
            }
        }
    }

    private static double VarianceAlong(Buffer<double> direction, SparseCholesky cholesky)
    {
        var product = Workspace.Take<double>(direction.Length);
        cholesky.Solve(direction, product);
        return direction.Dot(product);
    }

    /// <summary>
    /// The leading eigenvalues of the covariance of all pose positions, by Lanczos with full reorthogonalisation.
    /// </summary>
    private static IEnumerable<double> LargestVariances(
        SparseCholesky cholesky, FactorGraph dataset, List<Buffer<double>> removed)
    {
        var basis = new List<Buffer<double>>();
        var projected = Matrix<double>.Build.Dense(LanczosSteps, LanczosSteps);
        var next = Workspace.Take<double>(cholesky.Structure.Graph.UnknownCount);
        var noise = new NoiseStream(default);
        foreach (ref var value in next)
        {
            value = noise.Normal();
        }

        // The first pose is usually fixed, and any start will do if it is not.
        next.Span[..3].Clear();
        KeepPositions(next, dataset, removed);
        var steps = Math.Min(LanczosSteps, dataset.PointSize * (dataset.PoseCount - 1));
        for (var step = 0; step < steps; step++)
        {
            var length = Math.Sqrt(next.Dot(next));
            if (step > 0 && length < LanczosBreakdown * projected[0, 0])
            {
                break;
            }

            next.Scale(1 / length);
            basis.Add(Workspace.Copy<double>(next.Span));
            cholesky.Solve(next, next);
            KeepPositions(next, dataset, removed);
            for (var i = step; i >= 0; i--)
            {
                projected[i, step] = projected[step, i] = basis[i].Dot(next);
                next.AddScaled(-projected[i, step], basis[i]);
            }
        }

        return projected.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
    }

    /// <summary>Projects onto the pose positions, and then away from the removed motions.</summary>
    private static void KeepPositions(Buffer<double> vector, FactorGraph dataset, List<Buffer<double>> removed)
    {
        var poseSize = dataset.PoseSize;
        var pointSize = dataset.PointSize;
        var end = poseSize * dataset.PoseCount;
        vector.Span[end..].Clear();
        for (var pose = 0; pose < end; pose += poseSize)
        {
            vector.Span[(pose + pointSize)..(pose + poseSize)].Clear();
        }

        foreach (var motion in removed)
        {
            vector.AddScaled(-motion.Dot(vector), motion);
        }
    }
}
