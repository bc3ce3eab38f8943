namespace SlamBench.LmGraphSlam;

/// <summary>
/// <see cref="LiftedSeed"/> in space: each rotation matrix gets two more rows, and keeps only its columns orthonormal.
/// </summary>
internal static class LiftedSeed3
{
    /// <summary>The rank of the relaxation: the rows of each lifted matrix.</summary>
    private const int Rows = 5;

    /// <summary>A pose's block in the <see cref="ChordalRelaxation"/> is a row of R and then one entry of t.</summary>
    private const int BlockSize = 4, PositionRow = 3;

    private const int BriefSweeps = 150;
    private const int ThoroughSweeps = 450;

    /// <summary>
    /// The form ignores a common translation. This share more weight on a fixed position removes that freedom.
    /// </summary>
    private const double GaugeWeight = 1e-6;

    /// <summary>The new rows start as a small scrambled copy of the old: zero would stay zero.</summary>
    private const double PerturbationSize = 0.3;

    /// <summary>That copy is turned in proportion to this and to the square of the pose's index.</summary>
    private const double PerturbationRadians = 1e-5;

    private const int MostPolarSteps = 20;

    /// <summary>Of the squared distance from the rows' Gram matrix to the identity.</summary>
    private const double PolarTolerance = 1e-4;

    /// <summary>ADMM's penalty, in units of the cost per column.</summary>
    private const double Penalty = 4;

    /// <summary>Orientations in the world's frame; null if the relaxation is singular.</summary>
    public static Rotation3[]? From(Refiner3 refiner, Estimate3 minimum, double cost, bool isThorough = false)
    {
        using var scope = Workspace.Open();
        var matrix = ChordalSeed.Form(refiner, withTranslations: true);
        var poses = minimum.Poses.Length;
        var cholesky = new SparseCholesky(matrix, refiner.Problem.Order);
        var penalty = Penalty * cost / (3 * poses);
        for (var pose = 0; pose < poses; pose++)
        {
            matrix.Diagonal(pose).Add(0, 0, penalty * Matrix3.Identity);
        }

        foreach (var held in refiner.Dataset.FixedPoses)
        {
            matrix.Diagonal(held.Index)[PositionRow, PositionRow] *= 1 + GaugeWeight;
        }

        if (!cholesky.Factorize())
        {
            return null;
        }

        var lifted = Lift(minimum);
        var multipliers = new Point3[Rows * poses];
        var solution = Workspace.Take<double>(matrix.Graph.UnknownCount);
        var sweeps = isThorough ? ThoroughSweeps : BriefSweeps;
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            for (var row = 0; row < Rows; row++)
            {
                solution.Span.Clear();
                for (var pose = 0; pose < poses; pose++)
                {
                    var at = Rows * pose + row;
                    solution.Three(BlockSize * pose) = penalty * (lifted[at] - multipliers[at]);
                }

                cholesky.Solve(solution, solution);
                for (var pose = 0; pose < poses; pose++)
                {
                    multipliers[Rows * pose + row] += solution.Three(BlockSize * pose);
                }
            }

            multipliers.CopyTo(lifted);
            Orthonormalise(lifted);
            for (var i = 0; i < lifted.Length; i++)
            {
                multipliers[i] -= lifted[i];
            }
        }

        var rotations = Project(lifted);
        var anchor = refiner.Dataset.FixedPoses[0];
        var toWorld = anchor.Value.Rotation * rotations[anchor.Index].Inverse;
        return Array.ConvertAll(rotations, rotation => toWorld * rotation);
    }

    private static Point3[] Lift(Estimate3 minimum)
    {
        var lifted = new Point3[Rows * minimum.Poses.Length];
        for (var pose = 0; pose < minimum.Poses.Length; pose++)
        {
            var rotation = minimum.Poses[pose].Rotation;
            var scramble = Rotation3.About(PerturbationRadians * pose * pose * new Point3(3, 2, 5));
            var own = rotation.Matrix;
            var extra = PerturbationSize * (scramble * rotation).Matrix;
            ReadOnlySpan<Point3> rows = [own.X, own.Y, own.Z, extra.X, extra.Y];
            rows.CopyTo(lifted.AsSpan(Rows * pose));
        }

        Orthonormalise(lifted);
        return lifted;
    }

    /// <summary>Newton and Schulz's iteration for the polar factor of each pose's rows.</summary>
    private static void Orthonormalise(Point3[] lifted)
    {
        for (var first = 0; first < lifted.Length; first += Rows)
        {
            var rows = lifted.AsSpan(first, Rows);
            var error = 1.0;
            for (var step = 0; step < MostPolarSteps && error > PolarTolerance; step++)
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

    /// <summary>
    /// Onto the three directions that the rows fill most, mirrored if that leaves most matrices left-handed.
    /// </summary>
    private static Rotation3[] Project(Point3[] lifted)
    {
        var frames = lifted.Chunk(Rows).ToList();
        var vectors = new double[Rows * Rows];
        double[] gram = [.. Enumerable.Range(0, Rows * Rows).Select(GramEntry)];

        // This leaves the eigenvalues on the diagonal.
        SymmetricEigen.Decompose(gram, vectors, Rows);
        int[] leading = [.. Enumerable.Range(0, Rows).OrderByDescending(i => gram[i * Rows + i])];
        var projected = frames.ConvertAll(
            rows => new Matrix3(Along(rows, leading[0]), Along(rows, leading[1]), Along(rows, leading[2])));
        var sign = projected.Sum(matrix => matrix.Determinant) < 0 ? -1 : 1;
        return [.. projected.Select(matrix => Rotation3.Nearest(sign * matrix))];

        double GramEntry(int at) => frames.Sum(rows => rows[at / Rows].Dot(rows[at % Rows]));

        Point3 Along(Point3[] rows, int direction)
        {
            var sum = vectors[direction * Rows] * rows[0];
            for (var row = 1; row < Rows; row++)
            {
                sum += vectors[direction * Rows + row] * rows[row];
            }

            return sum;
        }
    }
}
