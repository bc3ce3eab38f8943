using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>
/// A 6×6 matrix over a shift and a turn, as four quarters. Planar data uses x, y and the turn about z.
/// </summary>
internal readonly record struct Matrix6(Matrix3 ShiftShift, Matrix3 ShiftTurn, Matrix3 TurnShift, Matrix3 TurnTurn)
{
    public Matrix6 Transposed =>
        new(ShiftShift.Transposed, TurnShift.Transposed, ShiftTurn.Transposed, TurnTurn.Transposed);

    /// <summary>
    /// The planar part of a covariance, with 1 on the other axes so that they add nothing to a determinant.
    /// </summary>
    public Matrix6 InPlane => Of(new Symmetric6x6(
        new(ShiftShift.AsSymmetric.Position, default, 1),
        Symmetric3x3.Diagonal(1, 1, TurnTurn.Z.Z))
    {
        Coupling = Matrix3.Outer(TurnShift.Z with { Z = 0 }, new(0, 0, 1)),
    });

    public static Matrix6 operator +(in Matrix6 a, in Matrix6 b) =>
        new(a.ShiftShift + b.ShiftShift, a.ShiftTurn + b.ShiftTurn, a.TurnShift + b.TurnShift, a.TurnTurn + b.TurnTurn);

    public static Matrix6 operator *(double scale, in Matrix6 a) =>
        new(scale * a.ShiftShift, scale * a.ShiftTurn, scale * a.TurnShift, scale * a.TurnTurn);

    public static Matrix6 operator *(in Matrix6 a, in Matrix6 b) => new(
        a.ShiftShift * b.ShiftShift + a.ShiftTurn * b.TurnShift,
        a.ShiftShift * b.ShiftTurn + a.ShiftTurn * b.TurnTurn,
        a.TurnShift * b.ShiftShift + a.TurnTurn * b.TurnShift,
        a.TurnShift * b.ShiftTurn + a.TurnTurn * b.TurnTurn);

    public static Vector6 operator *(in Matrix6 a, in Vector6 v) =>
        new(a.ShiftShift * v.Shift + a.ShiftTurn * v.Turn, a.TurnShift * v.Shift + a.TurnTurn * v.Turn);

    public static Matrix6 Of(in Symmetric6x6 m) =>
        new(Matrix3.Of(m.Position), m.Coupling, m.Coupling.Transposed, Matrix3.Of(m.Rotation));

    /// <summary>A block between two vertices, given the axis of each of their unknowns.</summary>
    public static Matrix6 Of(Block block, ReadOnlySpan<int> rowAxes, ReadOnlySpan<int> columnAxes, bool isDiagonal)
    {
        Span<double> all = stackalloc double[36];
        all.Clear();
        for (var i = 0; i < rowAxes.Length; i++)
        {
            for (var j = 0; j < columnAxes.Length; j++)
            {
                all[6 * rowAxes[i] + columnAxes[j]] = isDiagonal && j > i ? block[j, i] : block[i, j];
            }
        }

        return Of(all);
    }

    /// <summary>From its 36 entries, row by row.</summary>
    public static Matrix6 Of(ReadOnlySpan<double> all)
    {
        return new(Quarter(all), Quarter(all[3..]), Quarter(all[18..]), Quarter(all[21..]));

        static Matrix3 Quarter(ReadOnlySpan<double> m) =>
            new(new Point3(m[0], m[1], m[2]), new(m[6], m[7], m[8]), new(m[12], m[13], m[14]));
    }

    /// <summary>Of a covariance: the variance of the shift, summed over the axes in use.</summary>
    public double ShiftTrace(bool isSpatial) => isSpatial ? ShiftShift.Trace : ShiftShift.AsSymmetric.Position.Trace;

    /// <summary>A covariance, turned onto other axes.</summary>
    public Matrix6 Rotated(in Matrix3 axes)
    {
        var coupling = axes.Around(ShiftTurn);
        return new(axes.Around(ShiftShift), coupling, coupling.Transposed, axes.Around(TurnTurn));
    }

    /// <summary>
    /// J M, where J takes a pose's shift and turn to those of a point that it carries at the end of a lever.
    /// </summary>
    public Matrix6 TimesJacobian(Point3 lever) => this with
    {
        ShiftShift = ShiftShift - TurnShift.CrossedBy(lever),
        ShiftTurn = ShiftTurn - TurnTurn.CrossedBy(lever),
    };

    /// <summary>J M Jᵀ: the covariance of that point, if this is the pose's.</summary>
    public Matrix6 MovedBy(Point3 lever) => TimesJacobian(lever).Transposed.TimesJacobian(lever);

    /// <summary>Of a covariance that is positive definite.</summary>
    public Matrix6 Inverse()
    {
        var ofShift = ShiftShift.Inverse();
        var regression = TurnShift * ofShift;
        var ofTurn = (TurnTurn - regression * ShiftTurn).Inverse();
        var coupling = -1 * (ofTurn * regression);
        return new(ofShift - regression.Transposed * coupling, coupling.Transposed, coupling, ofTurn);
    }

    /// <summary>Of a covariance: eᵀ M⁻¹ e and log det M. Null unless it is positive definite.</summary>
    /// <param name="error">The vector e.</param>
    /// <param name="hasTurn">If not, only the shift counts.</param>
    public (double Distance, double LogDeterminant)? Weigh(in Vector6 error, bool hasTurn)
    {
        if (!ShiftShift.AsSymmetric.IsPositiveDefinite)
        {
            return null;
        }

        var inverse = ShiftShift.Inverse();
        var regression = TurnShift * inverse;
        var schurComplement = hasTurn ? TurnTurn - regression * ShiftTurn : Matrix3.Identity;
        var turn = hasTurn ? error.Turn - regression * error.Shift : default;
        var logDeterminant = Math.Log(ShiftShift.Determinant) + Math.Log(schurComplement.Determinant);
        return schurComplement.AsSymmetric.IsPositiveDefinite && double.IsFinite(logDeterminant)
            ? (inverse.Quadratic(error.Shift) + schurComplement.Inverse().Quadratic(turn), logDeterminant)
            : null;
    }
}
