using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>What a <see cref="SimplicialCholesky{T}"/> computes with: a number or a small square matrix. Its default is zero.</summary>
internal interface IEntry<T>
    where T : unmanaged, IEntry<T>
{
    /// <summary>The conjugate transpose.</summary>
    T Adjoint { get; }

    static abstract T operator +(in T a, in T b);

    static abstract T operator -(in T a, in T b);

    static abstract T operator *(in T a, in T b);

    static abstract T AdjointTimes(in T a, in T b);

    /// <summary>The inverse of its Cholesky factor. Returns false if it is not positive definite.</summary>
    bool TryInvertRoot(out T inverse);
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

    public bool TryInvertRoot(out Real inverse)
    {
        inverse = new(1 / Math.Sqrt(Value));
        return Value > 0;
    }
}
