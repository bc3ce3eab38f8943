using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace SlamBench.Memory;

/// <summary>
/// An array inside a <see cref="Workspace"/>, valid until the scope that took it closes. Checking indices costs a
/// tenth of a solve, so only debug builds do it; they all come from a validated dataset.
/// </summary>
internal readonly unsafe struct Buffer<T>(T* start, int length)
    where T : unmanaged
{
    public readonly T* Start = start;
    public readonly int Length = length;

    public Span<T> Span => new(Start, Length);

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            CheckIndex(index);
            return ref Start[(uint)index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Buffer<T> Slice(int offset, int count)
    {
        if ((ulong)(uint)offset + (uint)count > (uint)Length)
        {
            ThrowOutOfRange(nameof(count));
        }

        return new(Start + offset, count);
    }

    /// <summary>The same memory, as a type of the same size.</summary>
    public Buffer<TOther> As<TOther>()
        where TOther : unmanaged => new((TOther*)Start, Length);

    public Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    [Conditional("DEBUG")]
    private void CheckIndex(int index) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Length);

    [DoesNotReturn]
    private static void ThrowOutOfRange(string name) => throw new ArgumentOutOfRangeException(name);
}
