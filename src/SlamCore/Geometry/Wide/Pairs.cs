using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>Two wide numbers, rearranged so that each lane's two lie side by side, as they do in plain types and in a matrix.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Pairs(Lanes first, Lanes second)
{
    private readonly Lanes even = Evens(first, second), odd = Odds(first, second);

    /// <summary>The lane should be a constant, so that the choice is made when compiling.</summary>
    public Vector128<double> this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => lane == 0 ? even.GetLower() : lane == 1 ? odd.GetLower() : lane == 2 ? even.GetUpper() : odd.GetUpper();
    }

    /// <summary>The way back: two successive numbers, from <paramref name="start"/> on, of four values that consist of doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2Wide Gather<T>(in T a, in T b, in T c, in T d, nuint start = 0)
        where T : unmanaged
    {
        Lanes even = Vector256.Create(Of(a, start), Of(c, start)), odd = Vector256.Create(Of(b, start), Of(d, start));
        return new(Evens(even, odd), Odds(even, odd));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Of<T>(in T value, nuint start) => Vector128.LoadUnsafe(in Unsafe.As<T, double>(ref Unsafe.AsRef(in value)), start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Evens(Lanes a, Lanes b) => Avx.IsSupported ? Avx.UnpackLow(a, b) : Vector256.Create(a[0], b[0], a[2], b[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Odds(Lanes a, Lanes b) => Avx.IsSupported ? Avx.UnpackHigh(a, b) : Vector256.Create(a[1], b[1], a[3], b[3]);
}
