using System.Runtime.CompilerServices;

namespace SlamBench.Geometry;

/// <summary>A symmetric 2×2 matrix: the covariance or information of a point.</summary>
/// <param name="XX">The first diagonal entry.</param>
/// <param name="XY">The off-diagonal entry.</param>
/// <param name="YY">The second diagonal entry.</param>
public readonly record struct Symmetric2x2(double XX, double XY, double YY)
{
    internal double Trace => XX + YY;

    internal double Determinant => XX * YY - XY * XY;

    internal bool IsPositiveDefinite => XX > 0 && Determinant > 0 && double.IsFinite(Determinant);

    /// <summary>Positive definite by more than rounding, so that it can be inverted.</summary>
    internal bool HasFullRank => IsPositiveDefinite && Determinant > SymmetricMatrix.Rounding * XX * YY;

    internal int Rank => HasFullRank ? 2 : SymmetricMatrix.Of(this).Rank;

    /// <summary>A diagonal matrix.</summary>
    public static Symmetric2x2 Diagonal(double xx, double yy) => new(xx, 0, yy);

    /// <summary>Turns a covariance into information, or back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Symmetric2x2 Inverse()
    {
        var scale = 1 / Determinant;
        return new(scale * YY, -scale * XY, scale * XX);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Symmetric2x2 Plus(in Symmetric2x2 other) => new(XX + other.XX, XY + other.XY, YY + other.YY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Point2 Times(Point2 v) => new(XX * v.X + XY * v.Y, XY * v.X + YY * v.Y);

    internal Symmetric2x2 Scaled(double factor) => new(factor * XX, factor * XY, factor * YY);

    /// <summary>vᵀ M v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Quadratic(Point2 v) => v.Dot(Times(v));

    /// <summary>R M Rᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Symmetric2x2 Rotated(Rotation2 r)
    {
        double cc = r.Cos * r.Cos, ss = r.Sin * r.Sin, cs = r.Cos * r.Sin, cross = 2 * cs * XY;
        return new(cc * XX - cross + ss * YY, cs * (XX - YY) + (cc - ss) * XY, ss * XX + cross + cc * YY);
    }

    /// <summary>R diag(along, across) Rᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Symmetric2x2 FromAxes(Rotation2 r, double along, double across)
    {
        double cc = r.Cos * r.Cos, ss = r.Sin * r.Sin;
        return new(cc * along + ss * across, r.Cos * r.Sin * (along - across), ss * along + cc * across);
    }
}
