using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Sparse;

/// <summary>A 2×2 complex matrix. Each row is one vector: the real and imaginary parts of its left entry, then of its right.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Complex2x2(Lanes top, Lanes bottom) : IEntry<Complex2x2>
{
    public readonly Lanes Top = top, Bottom = bottom;

    /// <summary>From its entries row by row, each with X as the real part and Y as the imaginary one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex2x2(Point2 a, Point2 b, Point2 c, Point2 d)
        : this(Vector256.Create(a.X, a.Y, b.X, b.Y), Vector256.Create(c.X, c.Y, d.X, d.Y))
    {
    }

    public Complex2x2 Adjoint
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Conjugate(Vector256.Create(Top.GetLower(), Bottom.GetLower())), Conjugate(Vector256.Create(Top.GetUpper(), Bottom.GetUpper())));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex2x2 operator +(in Complex2x2 a, in Complex2x2 b) => new(a.Top + b.Top, a.Bottom + b.Bottom);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex2x2 operator -(in Complex2x2 a, in Complex2x2 b) => new(a.Top - b.Top, a.Bottom - b.Bottom);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex2x2 operator *(in Complex2x2 a, in Complex2x2 b)
    {
        Lanes top = b.Top, bottom = b.Bottom, turnedTop = Conjugate(top), turnedBottom = Conjugate(bottom);
        (turnedTop, turnedBottom) = (Swapped(turnedTop), Swapped(turnedBottom));
        return new(
            Scaled(a.Top, 0, top, turnedTop) + Scaled(a.Top, 2, bottom, turnedBottom),
            Scaled(a.Bottom, 0, top, turnedTop) + Scaled(a.Bottom, 2, bottom, turnedBottom));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex2x2 AdjointTimes(in Complex2x2 a, in Complex2x2 b)
    {
        Lanes top = b.Top, bottom = b.Bottom, turnedTop = Conjugate(Swapped(top)), turnedBottom = Conjugate(Swapped(bottom));
        return new(
            Scaled(a.Top, 0, top, turnedTop) + Scaled(a.Bottom, 0, bottom, turnedBottom),
            Scaled(a.Top, 2, top, turnedTop) + Scaled(a.Bottom, 2, bottom, turnedBottom));
    }

    /// <summary>Turns the scale once for the whole column, which the compiler would not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void SubtractColumn(Complex2x2* target, int* rows, Complex2x2* column, nint count, in Complex2x2 scale)
    {
        Lanes top = scale.Top, bottom = scale.Bottom, turnedTop = Swapped(Conjugate(top)), turnedBottom = Swapped(Conjugate(bottom));
        for (var end = rows + count; rows < end; rows++, column++)
        {
            var entry = target + *rows;
            *entry = new(
                entry->Top - (Scaled(column->Top, 0, top, turnedTop) + Scaled(column->Top, 2, bottom, turnedBottom)),
                entry->Bottom - (Scaled(column->Bottom, 0, top, turnedTop) + Scaled(column->Bottom, 2, bottom, turnedBottom)));
        }
    }

    /// <summary>Reads the lower triangle alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryInvert(out Complex2x2 inverse)
    {
        var (reciprocal, below) = (1 / Top[0], new Point2(Bottom[0], Bottom[1]));
        var rest = Bottom[2] - reciprocal * below.LengthSquared;
        var (last, ratio) = (1 / rest, reciprocal * below);
        var coupling = -last * ratio;
        inverse = new(new(reciprocal + last * ratio.LengthSquared, 0), new(coupling.X, -coupling.Y), coupling, new(last, 0));
        return Top[0] > 0 && rest > 0;
    }

    /// <summary>A row times the entry that starts at a lane, given that row times i; or times its conjugate, given the row times −i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Scaled(in Lanes entries, int lane, Lanes row, Lanes turned) =>
        Vector256.MultiplyAddEstimate(Vector256.Create(Wide.Lane(in entries, lane)), row, Wide.Lane(in entries, lane + 1) * turned);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Conjugate(Lanes row) => row ^ Vector256.Create(0, -0.0, 0, -0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Swapped(Lanes row) => Vector256.IsHardwareAccelerated
        ? Vector256.Shuffle(row, Vector256.Create(1, 0, 3, 2))
        : Vector256.Create(Vector128.Create(row[1], row[0]), Vector128.Create(row[3], row[2]));
}
