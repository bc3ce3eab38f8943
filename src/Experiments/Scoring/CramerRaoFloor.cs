using SlamBench.LmGraphSlam;
using MathNet.Numerics.LinearAlgebra;
using SlamBench.Memory;
using SlamBench.Problems;
using SlamBench.Sparse;

namespace SlamBench.Scoring;

/// <summary>The least position error that any unbiased solver can have, from the information matrix at the truth.</summary>
/// <param name="Rms">√(trace of the position covariance / poses).</param>
/// <param name="Mean">The mean RMSE of an estimator on that bound. It is lower, and is what a mean over runs compares with.</param>
internal sealed record CramerRaoFloor(double Rms, double Mean)
{
    private const int LanczosSteps = 24;

    /// <summary>Null if the levels are so far apart that the information matrix is singular to rounding.</summary>
    public static CramerRaoFloor? Of(Instance exact, bool aligned = false)
    {
        using var scope = Workspace.Open();
        var problem = IRefiner.For(exact.Dataset, SightingResidual.RangeBearing);
        var (cholesky, dataset) = (problem.Cholesky, exact.Dataset);
        if (!problem.FactorizeAt(exact.Truth!.Values))
        {
            return null;
        }

        var (poses, marginals) = (dataset.PoseCount, problem.Marginals());
        var meanSquare = Enumerable.Range(0, poses).Average(pose => marginals.OfPosition(pose).Trace);
        var removed = aligned ? RigidMotions(dataset, exact.Truth.Values.ArrangedFor(dataset).InSpace, cholesky) : [];
        meanSquare -= removed.Sum(motion => VarianceAlong(motion, cholesky)) / poses;
        if (!(meanSquare > 0))
        {
            return null;
        }

        double[] shares = [.. LargestVariances(cholesky, dataset, removed).Select(variance => Math.Max(variance, 0) / poses / meanSquare)];
        return new(Math.Sqrt(meanSquare), Math.Sqrt(meanSquare) * ExpectedRoot(shares, rest: Math.Max(1 - shares.Sum(), 0)));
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
            sum += (1 - Math.Exp(-t * rest - shares.Sum(share => Math.Log(1 + 2 * t * share)) / 2)) / Math.Sqrt(t);
        }

        return sum * Step / (2 * Math.Sqrt(Math.PI));
    }

    /// <summary>The shifts and turns of all positions, as orthonormal vectors. Alignment takes away the error along them.</summary>
    private static List<Buffer<double>> RigidMotions(FactorGraph dataset, Estimate3 truth, SparseCholesky cholesky)
    {
        var (motions, axes, origin) = (new List<Buffer<double>>(), Matrix3.Identity, truth.Poses[0].Position);
        Enumerable.Range(0, dataset.PointSize).ToList().ForEach(axis => Add(_ => axes[axis]));
        Enumerable.Range(0, 3).TakeLast(dataset.PoseSize - dataset.PointSize).ToList().ForEach(axis => Add(position => axes[axis].Cross(position - origin)));
        return motions;

        void Add(Func<Point3, Point3> velocity)
        {
            var vector = Workspace.Zeroed<double>(cholesky.Structure.Graph.UnknownCount);
            for (var pose = 0; pose < truth.Poses.Length; pose++)
            {
                vector.Three(dataset.PoseSize * pose) = velocity(truth.Poses[pose].Position);
            }

            // A turn about a straight route moves nothing.
            KeepPositions(vector, dataset, motions);
            if (Math.Sqrt(vector.Dot(vector)) is > 1e-9 and var length)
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

    /// <summary>The leading eigenvalues of the covariance of all pose positions, by Lanczos with full reorthogonalisation.</summary>
    private static IEnumerable<double> LargestVariances(SparseCholesky cholesky, FactorGraph dataset, List<Buffer<double>> removed)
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
        for (var step = 0; step < Math.Min(LanczosSteps, dataset.PointSize * (dataset.PoseCount - 1)); step++)
        {
            var length = Math.Sqrt(next.Dot(next));
            if (step > 0 && length < 1e-10 * projected[0, 0])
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

    private static void KeepPositions(Buffer<double> vector, FactorGraph dataset, List<Buffer<double>> removed)
    {
        var (poseSize, pointSize, end) = (dataset.PoseSize, dataset.PointSize, dataset.PoseSize * dataset.PoseCount);
        vector.Span[end..].Clear();
        for (var pose = 0; pose < end; pose += poseSize)
        {
            vector.Span[(pose + pointSize)..(pose + poseSize)].Clear();
        }

        removed.ForEach(motion => vector.AddScaled(-motion.Dot(vector), motion));
    }
}
