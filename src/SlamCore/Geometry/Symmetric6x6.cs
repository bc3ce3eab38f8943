using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>A symmetric 6×6 matrix over a position and then a rotation.</summary>
public readonly record struct Symmetric6x6
{
    private const int Size = 6;

    private readonly Point3 couplingX, couplingY, couplingZ;

    /// <summary>A matrix with no coupling between position and rotation.</summary>
    public Symmetric6x6(Symmetric3x3 position, Symmetric3x3 rotation) => (Position, Rotation) = (position, rotation);

    /// <summary>The upper left block.</summary>
    public Symmetric3x3 Position { get; }

    /// <summary>The lower right block.</summary>
    public Symmetric3x3 Rotation { get; }

    /// <summary>The upper right block.</summary>
    internal Matrix3 Coupling
    {
        get => new(couplingX, couplingY, couplingZ);
        init => (couplingX, couplingY, couplingZ) = (value.X, value.Y, value.Z);
    }

    internal bool IsCoupled => couplingX.LengthSquared + couplingY.LengthSquared + couplingZ.LengthSquared != 0;

    /// <summary>Positive definite by more than rounding, so that it can be inverted.</summary>
    internal bool HasFullRank =>
        Position.HasFullRank
        && RotationAlone is { HasFullRank: true } alone
        && alone.Trace > SymmetricMatrix.Rounding * Rotation.Trace;

    internal int Rank => HasFullRank ? Size : SymmetricMatrix.Of(this).Rank;

    /// <summary>Of information: the same, with a very little added on every axis if some has none.</summary>
    internal Symmetric6x6 Invertible
    {
        get
        {
            if (HasFullRank)
            {
                return this;
            }

            var onDiagonal = SymmetricMatrix.Regularisation * (Position.Trace + Rotation.Trace);
            return new(Position.Plus(onDiagonal), Rotation.Plus(onDiagonal)) { Coupling = Coupling };
        }
    }

    /// <summary>Of information: what it says of the rotation when the position is left free.</summary>
    internal Symmetric3x3 RotationAlone => !IsCoupled || !Position.HasFullRank
        ? Rotation
        : (Matrix3.Of(Rotation) - Coupling.Transposed.Around(Matrix3.Of(Position.Inverse()))).AsSymmetric;

    /// <summary>One entry, with rows and columns from 0 to 5.</summary>
    public double this[int row, int column] => (row, column) switch
    {
        ( < 0 or >= Size, _) => throw new ArgumentOutOfRangeException(nameof(row)),
        (_, < 0 or >= Size) => throw new ArgumentOutOfRangeException(nameof(column)),
        ( < 3, < 3) => Matrix3.Of(Position)[row][column],
        ( >= 3, >= 3) => Matrix3.Of(Rotation)[row - 3][column - 3],
        _ => Coupling[Math.Min(row, column)][Math.Max(row, column) - 3],
    };

    /// <summary>From the 21 numbers of its upper triangle, row by row, as g2o writes them.</summary>
    public static Symmetric6x6 FromUpperTriangle(ReadOnlySpan<double> u)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(u.Length, 21);
        return new(new(u[0], u[1], u[2], u[6], u[7], u[11]), new(u[15], u[16], u[17], u[18], u[19], u[20]))
        {
            Coupling = new(new Point3(u[3], u[4], u[5]), new(u[8], u[9], u[10]), new(u[12], u[13], u[14])),
        };
    }

    /// <summary>The 21 numbers of its upper triangle, row by row.</summary>
    public double[] UpperTriangle()
    {
        var (p, r) = (Position, Rotation);
        var (a, b, c) = (couplingX, couplingY, couplingZ);
        return
        [
            p.XX, p.XY, p.XT, a.X, a.Y, a.Z,
            p.YY, p.YT, b.X, b.Y, b.Z,
            p.TT, c.X, c.Y, c.Z,
            r.XX, r.XY, r.XT,
            r.YY, r.YT,
            r.TT,
        ];
    }

    /// <summary>Turns a covariance into information, or back.</summary>
    public Symmetric6x6 Inverse()
    {
        // Block inversion: RotationAlone is the Schur complement of the position.
        var position = Matrix3.Of(Position.Inverse());
        var rotation = Matrix3.Of(RotationAlone.Inverse());
        var lever = position * Coupling;
        return new((position + lever.Around(rotation)).AsSymmetric, rotation.AsSymmetric)
        {
            Coupling = -1 * (lever * rotation),
        };
    }

    internal Symmetric6x6 Scaled(double factor) =>
        new(Position.Scaled(factor), Rotation.Scaled(factor)) { Coupling = factor * Coupling };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector6 Times(in Vector6 v)
    {
        Point3 shift = Position.Times(v.Shift), turn = Rotation.Times(v.Turn);
        return IsCoupled ? new(shift + Coupling * v.Turn, v.Shift * Coupling + turn) : new(shift, turn);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Quadratic(in Vector6 v)
    {
        var product = Times(v);
        return v.Shift.Dot(product.Shift) + v.Turn.Dot(product.Turn);
    }
}
