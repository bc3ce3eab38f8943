using System.Numerics;
using System.Runtime.CompilerServices;

namespace SlamBench.Certificates;

/// <summary>
/// A cost that lies below chi2 at every state and touches it at one estimate: <see cref="Constant"/> + 2 gᵀΔ + ΔᵀSΔ,
/// where Δ is the state less that estimate. docs/certificate.md derives it, in the same symbols. A pose's block is its
/// rotation and then its position, four numbers in either space. It lives in the open <see cref="Workspace"/>.
/// </summary>
/// <typeparam name="T">The precision in which the entries are multiplied and summed.</typeparam>
internal abstract class LowerCost<T>
    where T : unmanaged,
        IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T>
{
    /// <summary>The observer of a prior.</summary>
    protected const int World = -1;

    private readonly Buffer<T> gradient;
    private Rounding rounding;

    /// <param name="pattern">See <see cref="LowerBound.PatternOf"/>.</param>
    /// <param name="entries">Zero, and laid out as a <see cref="BlockMatrix"/>.</param>
    /// <param name="rows">The columns of Δ, which all share S.</param>
    protected LowerCost(BlockGraph pattern, Buffer<T> entries, int rows)
    {
        Pattern = pattern;
        Entries = entries;
        Rows = rows;
        gradient = Workspace.Zeroed<T>((long)rows * pattern.UnknownCount);
        Loads = Workspace.Zeroed<VertexLoad>(pattern.BlockCount);
    }

    public BlockGraph Pattern { get; }

    /// <summary>Of S.</summary>
    public Buffer<T> Entries { get; }

    public int Rows { get; }

    /// <summary>The chi2 at the estimate, of the measurements that it takes.</summary>
    public double Constant { get; protected set; }

    public Buffer<VertexLoad> Loads { get; }

    public ref Rounding Rounding => ref rounding;

    /// <summary>One column of g.</summary>
    public Buffer<T> Gradient(int row) => gradient.Slice(row * Pattern.UnknownCount, Pattern.UnknownCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Diagonal(int block, int i, int j) => ref At(Pattern.DiagonalSlots[block], i, j);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T Product(double a, double b) => (default(T) + a) * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref T Link(int link, int i, int j) => ref At(Pattern.LinkSlots[link], i, j);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected ref T Slope(int row, int block, int i) =>
        ref gradient[row * Pattern.UnknownCount + Pattern.OffsetOf(block) + i];

    /// <summary>Counts a translation's weight τ, pull and lever in the loads of its vertices.</summary>
    protected void LoadTranslation(int observer, int target, double weight, double pull, double squaredLever)
    {
        var onPosition = Math.Abs(weight) + pull;
        Loads[target].Add(onPosition, 0);
        if (observer != World)
        {
            Loads[observer].Add(onPosition, onPosition * squaredLever + pull);
        }
    }

    protected void LoadRotation(int observer, int target, double weight)
    {
        Loads[target].Add(0, weight);
        if (observer != World)
        {
            Loads[observer].Add(0, weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref T At(BlockSlot slot, int i, int j) => ref Entries[slot.Offset + i * slot.Columns + j];
}

/// <summary>The size of all that was summed into a vertex's rows of S, which bounds their rounding.</summary>
internal struct VertexLoad
{
    public double Position, Rotation;

    public int Terms;

    public void Add(double position, double rotation)
    {
        Position += position;
        Rotation += rotation;
        Terms++;
    }
}
