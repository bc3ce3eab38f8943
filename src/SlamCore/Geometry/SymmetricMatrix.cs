namespace SlamBench.Geometry;

/// <summary>
/// A symmetric matrix of any small size, for the uncommon cases: information that is singular, indefinite or of an
/// uncommon measurement. Its axes have different units, so whatever depends on scale is decided with its diagonal
/// scaled to one.
/// </summary>
internal sealed class SymmetricMatrix(int size)
{
    public const string Indefinite = "the information matrix is not positive definite, nor even semi-definite";

    /// <summary>An eigenvalue or a pivot that is this small, relative to the diagonal, counts as zero.</summary>
    public const double Rounding = 1e-12;

    /// <summary>The share of its trace that is added on every axis to make singular information invertible.</summary>
    public const double Regularisation = 1e-6;

    /// <summary>A singular matrix that was printed with six digits can be this far from semi-definite.</summary>
    private const double PrintingError = 1e-5;

    private readonly double[] entries = new double[size * size];

    public int Size => size;

    public int Rank => entries is [> 0] ? 1 : Root().Count;

    public double LeastEigenvalue => Eigen([.. Enumerable.Repeat(1.0, size)]).Min(pair => pair.Value);

    public bool IsZero => !entries.AsSpan().ContainsAnyExcept(0);

    public Symmetric2x2 As2x2 => new(this[0, 0], this[0, 1], this[1, 1]);

    public Symmetric3x3 As3x3 => new(this[0, 0], this[0, 1], this[0, 2], this[1, 1], this[1, 2], this[2, 2]);

    public Symmetric6x6 As6x6 => Symmetric6x6.FromUpperTriangle(UpperTriangle());

    public double this[int row, int column]
    {
        get => entries[row * size + column];
        set => entries[row * size + column] = entries[column * size + row] = value;
    }

    public static SymmetricMatrix Of(in Symmetric2x2 m) => new(2) { [0, 0] = m.XX, [0, 1] = m.XY, [1, 1] = m.YY };

    public static SymmetricMatrix Of(in Symmetric3x3 m) =>
        new(3) { [0, 0] = m.XX, [0, 1] = m.XY, [0, 2] = m.XT, [1, 1] = m.YY, [1, 2] = m.YT, [2, 2] = m.TT };

    public static SymmetricMatrix Of(in Symmetric6x6 m)
    {
        var matrix = new SymmetricMatrix(6);
        for (var at = 0; at < matrix.entries.Length; at++)
        {
            matrix.entries[at] = m[at / 6, at % 6];
        }

        return matrix;
    }

    public static SymmetricMatrix FromUpperTriangle(int size, ReadOnlySpan<double> numbers)
    {
        var matrix = new SymmetricMatrix(size);
        var next = 0;
        for (var row = 0; row < size; row++)
        {
            for (var column = row; column < size; column++)
            {
                matrix[row, column] = numbers[next++];
            }
        }

        return matrix;
    }

    /// <summary>The identity on the first axes, times a weight.</summary>
    public static SymmetricMatrix Isotropic(int size, int axes, double weight)
    {
        var matrix = new SymmetricMatrix(size);
        for (var i = 0; i < axes; i++)
        {
            matrix[i, i] = weight;
        }

        return matrix;
    }

    /// <summary>Row by row.</summary>
    public double[] UpperTriangle() => [.. entries.Where((_, at) => at % size >= at / size)];

    /// <summary>The sum of the diagonal from one axis up to, but not including, another.</summary>
    public double TraceOf(int from, int to) => Enumerable.Range(from, to - from).Sum(i => this[i, i]);

    /// <summary>Whether it has entries only on so many of the first axes.</summary>
    public bool IsZeroBeyond(int axes) => entries.Skip(axes * size).All(entry => entry == 0);

    /// <summary>Its leading axes, or all of them followed by zeros.</summary>
    public SymmetricMatrix Resized(int newSize)
    {
        var resized = new SymmetricMatrix(newSize);
        var shared = Math.Min(size, newSize);
        for (var row = 0; row < shared; row++)
        {
            entries.AsSpan(row * size, shared).CopyTo(resized.entries.AsSpan(row * newSize));
        }

        return resized;
    }

    public SymmetricMatrix Scaled(double factor)
    {
        var scaled = new SymmetricMatrix(size);
        for (var at = 0; at < entries.Length; at++)
        {
            scaled.entries[at] = factor * entries[at];
        }

        return scaled;
    }

    /// <summary>Jᵀ M J: the information on new axes, where J takes a change on those to one on the old.</summary>
    public SymmetricMatrix Through(Func<int, int, double> jacobian)
    {
        var carried = new SymmetricMatrix(size);
        double[] column = new double[size], weighted = new double[size];
        for (var j = 0; j < size; j++)
        {
            for (var i = 0; i < size; i++)
            {
                column[i] = jacobian(i, j);
            }

            for (var i = 0; i < size; i++)
            {
                weighted[i] = RowTimes(i, column);
            }

            for (var i = j; i < size; i++)
            {
                carried[i, j] = weighted.Select((entry, k) => entry * jacobian(k, i)).Sum();
            }
        }

        return carried;
    }

    /// <summary>Replaces b by M⁻¹ b. Returns false unless the matrix is positive definite.</summary>
    public bool TrySolve(Span<double> vector)
    {
        Span<double> rest = stackalloc double[entries.Length];
        entries.CopyTo(rest);
        for (var k = 0; k < size; k++)
        {
            if (!(rest[k * size + k] > 0))
            {
                return false;
            }

            for (var row = k + 1; row < size; row++)
            {
                var multiplier = rest[row * size + k] / rest[k * size + k];
                vector[row] -= multiplier * vector[k];
                for (var column = k + 1; column < size; column++)
                {
                    rest[row * size + column] -= multiplier * rest[k * size + column];
                }
            }
        }

        for (var k = size - 1; k >= 0; k--)
        {
            for (var column = k + 1; column < size; column++)
            {
                vector[k] -= rest[k * size + column] * vector[column];
            }

            vector[k] /= rest[k * size + k];
        }

        return true;
    }

    /// <summary>Null unless the matrix is positive definite.</summary>
    public SymmetricMatrix? Inverse()
    {
        var inverse = new SymmetricMatrix(size);
        Span<double> column = stackalloc double[size];
        for (var j = 0; j < size; j++)
        {
            column.Clear();
            column[j] = 1;
            if (!TrySolve(column))
            {
                return null;
            }

            for (var i = j; i < size; i++)
            {
                inverse[i, j] = column[i];
            }
        }

        return inverse;
    }

    /// <summary>Orders matrices of one size by their upper triangles.</summary>
    public int CompareTo(SymmetricMatrix other) => entries.AsSpan().SequenceCompareTo(other.entries);

    /// <summary>One entry of its product with a vector. Stored baselines rest on the order of the sum.</summary>
    public double RowTimes(int row, ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var column = 0; column < size; column++)
        {
            sum += this[row, column] * vector[column];
        }

        return sum;
    }

    public double Quadratic(ReadOnlySpan<double> vector)
    {
        var sum = 0.0;
        for (var row = 0; row < size; row++)
        {
            sum += vector[row] * RowTimes(row, vector);
        }

        return sum;
    }

    /// <summary>
    /// The same matrix if it is positive semi-definite, the nearest such if it is off only by the rounding of printed
    /// digits, and otherwise null.
    /// </summary>
    public SymmetricMatrix? AsSemiDefinite()
    {
        if (entries is [var only])
        {
            return only is >= 0 and < double.PositiveInfinity ? this : null;
        }

        for (var i = 0; i < size; i++)
        {
            var row = entries.AsSpan(i * size, size);
            if (!(this[i, i] > 0) && row.ContainsAnyExcept(0))
            {
                return null;
            }
        }

        var least = Eigen(Scales()).Min(pair => pair.Value);
        if (!entries.All(double.IsFinite) || !(least >= -PrintingError))
        {
            return null;
        }

        return least >= -Rounding ? this : Gram(Root());
    }

    /// <summary>The matrix with its negative eigenvalues set to zero.</summary>
    public SymmetricMatrix Repaired()
    {
        double[] unscaled = [.. Enumerable.Repeat(1.0, size)];
        return Gram(Rows(unscaled, least: 0));
    }

    /// <summary>Rows R, as many as the rank, with RᵀR equal to the matrix.</summary>
    public List<double[]> Root() => Rows(Scales(), Rounding);

    /// <summary>
    /// Rows S with SᵀS an inverse of the matrix where it has information: each is one standard deviation of its noise.
    /// </summary>
    public List<double[]> Deviations()
    {
        var scales = Scales();
        return
        [
            .. from pair in Eigen(scales)
               where pair.Value > Rounding
               select pair.Vector.Zip(scales, (v, scale) => v / (scale * Math.Sqrt(pair.Value))).ToArray(),
        ];
    }

    private List<double[]> Rows(double[] scales, double least) =>
    [
        .. from pair in Eigen(scales)
           where pair.Value > least
           select pair.Vector.Zip(scales, (v, scale) => Math.Sqrt(pair.Value) * scale * v).ToArray(),
    ];

    private double[] Scales() => [.. Enumerable.Range(0, size).Select(i => this[i, i] > 0 ? Math.Sqrt(this[i, i]) : 1)];

    private (double Value, double[] Vector)[] Eigen(double[] scales)
    {
        double[] scaled = [.. entries.Select((entry, at) => entry / scales[at / size] / scales[at % size])];
        var vectors = new double[entries.Length];
        SymmetricEigen.Decompose(scaled, vectors, size);
        return [.. vectors.Chunk(size).Select((vector, i) => (scaled[i * size + i], vector))];
    }

    private SymmetricMatrix Gram(List<double[]> rows)
    {
        var sum = new SymmetricMatrix(size);
        for (var at = 0; at < entries.Length; at++)
        {
            sum.entries[at] = rows.Sum(row => row[at / size] * row[at % size]);
        }

        return sum;
    }
}
