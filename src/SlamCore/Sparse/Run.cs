using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SlamBench.Sparse;

/// <summary>Up to a tile's worth of successive rows of an update, which are also successive in the parent's front.</summary>
/// <param name="Row">The first one's place in the parent's front.</param>
/// <param name="Length">How many there are.</param>
internal readonly record struct Run(ushort Row, ushort Length)
{
    /// <summary>All bits are set in the lanes that it fills.</summary>
    public Vector256<double> Mask
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.LoadUnsafe(in System.Runtime.InteropServices.MemoryMarshal.GetReference(Masks), 4 * (nuint)Length).AsDouble();
    }

    private static ReadOnlySpan<long> Masks => [0, 0, 0, 0, -1, 0, 0, 0, -1, -1, 0, 0, -1, -1, -1, 0, -1, -1, -1, -1];
}
