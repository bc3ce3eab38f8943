using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>
/// A symmetric 3×3 matrix over (x, y, θ), given as its upper triangle row by row. In space, z takes the place of θ.
/// </summary>
/// <param name="XX">Row x, column x.</param>
/// <param name="XY">Row x, column y.</param>
/// <param name="XT">Row x, column θ.</param>
/// <param name="YY">Row y, column y.</param>
/// <param name="YT">Row y, column θ.</param>
/// <param name="TT">Row θ, column θ.</param>
public readonly record struct Symmetric3x3(double XX, double XY, double XT, double YY, double YT, double TT)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Symmetric3x3(in Symmetric2x2 position, Point2 coupling, double heading)
        : this(position.XX, position.XY, coupling.X, position.YY, coupling.Y, heading)
    {
    }

    /// <summary>The block over x and y.</summary>
    public Symmetric2x2 Position
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(XX, XY, YY);
    }

    /// <summary>The block between position and heading.</summary>
    internal Point2 Coupling
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(XT, YT);
    }

    internal double Trace => XX + YY + TT;

    /// <summary>
    /// Of information: the one weight for all three axes that gives the same total variance, or a
    /// modest one if that is infinite.
    /// </summary>
    internal double Isotropic => HasFullRank ? 3 / Inverse().Trace : Trace / 30;

    /// <summary>Of information: the same, with a very little added on every axis if some has none.</summary>
    internal Symmetric3x3 Invertible => HasFullRank ? this : Plus(SymmetricMatrix.Regularisation * Trace);

    internal bool IsDiagonal => XY == 0 && XT == 0 && YT == 0;

    internal bool IsPositiveDefinite =>
        Position.IsPositiveDefinite && double.IsFinite(TT) && TT - Position.Inverse().Quadratic(Coupling) > 0;

    /// <summary>Positive definite by more than rounding, so that it can be inverted.</summary>
    internal bool HasFullRank =>
        Position.HasFullRank
        && double.IsFinite(TT)
        && TT - Position.Inverse().Quadratic(Coupling) > SymmetricMatrix.Rounding * Math.Abs(TT);

    internal int Rank => HasFullRank ? 3 : SymmetricMatrix.Of(this).Rank;

    /// <summary>A diagonal matrix.</summary>
    public static Symmetric3x3 Diagonal(double xx, double yy, double tt) => new(xx, 0, 0, yy, 0, tt);

    /// <summary>Turns a covariance into information, or back.</summary>
    public Symmetric3x3 Inverse()
    {
        // Plain reciprocals let a diagonal matrix pass through a covariance file bit for bit.
        if (IsDiagonal)
        {
            return Diagonal(1 / XX, 1 / YY, 1 / TT);
        }

        var position = Position.Inverse();
        var lever = position.Times(Coupling);
        var heading = 1 / (TT - Coupling.Dot(lever));
        var spread = new Symmetric2x2(
            heading * lever.X * lever.X,
            heading * lever.X * lever.Y,
            heading * lever.Y * lever.Y);
        return new(position.Plus(spread), -heading * lever, heading);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector3 Times(in Vector3 v) =>
        new(Position.Times(v.XY) + v.Theta * Coupling, Coupling.Dot(v.XY) + TT * v.Theta);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Point3 Times(Point3 v) => new(
        XX * v.X + XY * v.Y + XT * v.Z,
        XY * v.X + YY * v.Y + YT * v.Z,
        XT * v.X + YT * v.Y + TT * v.Z);

    internal Symmetric3x3 Plus(double onDiagonal) =>
        this with { XX = XX + onDiagonal, YY = YY + onDiagonal, TT = TT + onDiagonal };

    internal Symmetric3x3 Scaled(double factor) => new(Position.Scaled(factor), factor * Coupling, factor * TT);

    /// <summary>vᵀ M v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Quadratic(in Vector3 v) => v.Dot(Times(v));

    /// <summary>The same matrix with its x and y axes rotated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Symmetric3x3 Rotated(Rotation2 r) => new(Position.Rotated(r), r * Coupling, TT);
}
