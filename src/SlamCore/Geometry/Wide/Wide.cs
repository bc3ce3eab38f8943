using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Geometry;

/// <summary>
/// A type whose name ends in Wide holds four values, one per SIMD lane. Each lane gets the very bits of the plain type's
/// operation of the same name; an operation that rounds less often has Fused in its name.
/// </summary>
internal static class Wide
{
    public const int Count = 4;

    /// <summary>How many wide values it takes to hold so many plain ones.</summary>
    public static int Batches(int count) => (count + Count - 1) / Count;

    /// <summary>The items of one batch. The last batch repeats the last item in its spare lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int A, int B, int C, int D) Indices(int first, int count) =>
        (first, Math.Min(first + 1, count - 1), Math.Min(first + 2, count - 1), Math.Min(first + 3, count - 1));

    /// <summary>One lane of a vector in memory. Writing it costs a single store, unlike <c>WithElement</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(in Lanes vector, int lane) => ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref Unsafe.AsRef(in vector)), lane & (Count - 1));

    /// <summary>Adds the leading lanes to a sum one by one, so that it rounds as a plain loop's would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double AddInOrder(double sum, Lanes terms, int count)
    {
        terms = count >= Count ? terms : terms & Vector256.LessThan(Lanes.Indices, Vector256.Create((double)count));
        return sum + terms[0] + terms[1] + terms[2] + terms[3];
    }
}
