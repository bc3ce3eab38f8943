using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>What a <see cref="SimplicialCholesky{T}"/> computes with: a number or a small square matrix. Its default is zero.</summary>
internal unsafe interface IEntry<T>
    where T : unmanaged, IEntry<T>
{
    /// <summary>The conjugate transpose.</summary>
    T Adjoint { get; }

    static abstract T operator +(in T a, in T b);

    static abstract T operator -(in T a, in T b);

    static abstract T operator *(in T a, in T b);

    static abstract T AdjointTimes(in T a, in T b);

    /// <summary>target[rows[i]] −= column[i] × scale, for each i below the count.</summary>
    static abstract void SubtractColumn(T* target, int* rows, T* column, nint count, in T scale);

    /// <summary>Returns false if it is not positive definite.</summary>
    bool TryInvert(out T inverse);
}

/// <summary>A plain number as an entry.</summary>
internal readonly record struct Real(double Value) : IEntry<Real>
{
    public Real Adjoint => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(in Real a, in Real b) => new(a.Value + b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(in Real a, in Real b) => new(a.Value - b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(in Real a, in Real b) => new(a.Value * b.Value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real AdjointTimes(in Real a, in Real b) => a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void SubtractColumn(Real* target, int* rows, Real* column, nint count, in Real scale)
    {
        for (nint i = 0; i < count; i++)
        {
            target[rows[i]] -= column[i] * scale;
        }
    }

    public bool TryInvert(out Real inverse)
    {
        inverse = new(1 / Value);
        return Value > 0;
    }
}
