namespace SlamBench.LmGraphSlam;

/// <summary><see cref="LiftedSeed"/> in space: each rotation matrix gets two more rows, and keeps only its columns orthonormal.</summary>
internal static class LiftedSeed3
{
    private const int Rows = 5, BriefSweeps = 150, ThoroughSweeps = 450, PositionRow = 3;

    /// <summary>ADMM's penalty, in units of the cost per column.</summary>
    private const double Penalty = 4;

    /// <summary>Orientations in the world's frame; null if the relaxation is singular.</summary>
    public static Rotation3[]? From(Refiner3 refiner, Estimate3 minimum, double cost, bool isThorough = false)
    {
        using var scope = Workspace.Open();
        var (matrix, poses) = (ChordalSeed.Form(refiner, withTranslations: true), minimum.Poses.Length);
        var (cholesky, penalty) = (new SparseCholesky(matrix, refiner.Problem.Order), Penalty * cost / (3 * poses));
        Enumerable.Range(0, poses).ToList().ForEach(pose => matrix.Diagonal(pose).Add(0, 0, penalty * Matrix3.Identity));
        refiner.Dataset.FixedPoses.ToList().ForEach(held => matrix.Diagonal(held.Index)[PositionRow, PositionRow] *= 1 + 1e-6);
        if (!cholesky.Factorize())
        {
            return null;
        }

        var (lifted, multipliers) = (Lift(minimum), new Point3[Rows * poses]);
        var solution = Workspace.Take<double>(matrix.Graph.UnknownCount);
        for (var sweep = 0; sweep < (isThorough ? ThoroughSweeps : BriefSweeps); sweep++)
        {
            for (var row = 0; row < Rows; row++)
            {
                solution.Span.Clear();
                for (var pose = 0; pose < poses; pose++)
                {
                    solution.Three(4 * pose) = penalty * (lifted[Rows * pose + row] - multipliers[Rows * pose + row]);
                }

                cholesky.Solve(solution, solution);
                for (var pose = 0; pose < poses; pose++)
                {
                    multipliers[Rows * pose + row] += solution.Three(4 * pose);
                }
            }

            multipliers.CopyTo(lifted);
            Orthonormalise(lifted);
            for (var i = 0; i < lifted.Length; i++)
            {
                multipliers[i] -= lifted[i];
            }
        }

        var (rotations, anchor) = (Project(lifted), refiner.Dataset.FixedPoses[0]);
        var toWorld = anchor.Value.Rotation * rotations[anchor.Index].Inverse;
        return Array.ConvertAll(rotations, rotation => toWorld * rotation);
    }

    /// <summary>The new rows start small and scrambled: exactly zero would stay zero.</summary>
    private static Point3[] Lift(Estimate3 minimum)
    {
        Point3[] lifted = [.. minimum.Poses.SelectMany((pose, i) =>
        {
            var (own, extra) = (pose.Rotation.Matrix, 0.3 * (Rotation3.About(1e-5 * i * i * new Point3(3, 2, 5)) * pose.Rotation).Matrix);
            return new[] { own.X, own.Y, own.Z, extra.X, extra.Y };
        })];
        Orthonormalise(lifted);
        return lifted;
    }

    /// <summary>Newton and Schulz's iteration for the polar factor of each pose's rows.</summary>
    private static void Orthonormalise(Point3[] lifted)
    {
        for (var first = 0; first < lifted.Length; first += Rows)
        {
            var rows = lifted.AsSpan(first, Rows);
            for (var (step, error) = (0, 1.0); step < 20 && error > 1e-4; step++)
            {
                var gram = default(Matrix3);
                foreach (var row in rows)
                {
                    gram += Matrix3.Outer(row, row);
                }

                var scale = 3 / gram.Trace;
                var excess = scale * gram - Matrix3.Identity;
                foreach (ref var row in rows)
                {
                    row = Math.Sqrt(scale) * (row - 0.5 * (row * excess));
                }

                error = excess.Dot(excess);
            }
        }
    }

    /// <summary>Onto the three directions that the rows fill most, mirrored if that leaves most matrices left-handed.</summary>
    private static Rotation3[] Project(Point3[] lifted)
    {
        var (frames, vectors) = (lifted.Chunk(Rows).ToList(), new double[Rows * Rows]);
        double[] gram = [.. Enumerable.Range(0, Rows * Rows).Select(at => frames.Sum(rows => rows[at / Rows].Dot(rows[at % Rows])))];
        SymmetricEigen.Decompose(gram, vectors, Rows);
        int[] leading = [.. Enumerable.Range(0, Rows).OrderByDescending(i => gram[i * Rows + i])];
        var flat = frames.ConvertAll(rows => new Matrix3(Along(rows, leading[0]), Along(rows, leading[1]), Along(rows, leading[2])));
        var hand = flat.Sum(matrix => matrix.Determinant) < 0 ? -1 : 1;
        return [.. flat.Select(matrix => Rotation3.Nearest(hand * matrix))];

        Point3 Along(Point3[] rows, int direction) => rows.Select((row, i) => vectors[direction * Rows + i] * row).Aggregate((sum, part) => sum + part);
    }
}
