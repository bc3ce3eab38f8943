using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>A symmetric block-sparse matrix, stored in the layout of its Cholesky factor. It starts as zero.</summary>
internal readonly unsafe struct BlockMatrix(SymbolicFactor structure)
{
    private readonly Buffer<BlockSlot> diagonals = structure.DiagonalSlots;
    private readonly Buffer<BlockSlot> links = structure.LinkSlots;

    public SymbolicFactor Structure { get; } = structure;

    public Buffer<double> Entries { get; } = Workspace.Zeroed<double>(structure.EntryCount);

    /// <summary>A diagonal block, of which only the lower triangle counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Diagonal(int block)
    {
        ref readonly var slot = ref diagonals[block];
        return new(Entries.Start + slot.Offset, 1, slot.ColumnStep);
    }

    /// <summary>A link's block, with rows for its A and columns for its B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Link(int link)
    {
        ref readonly var slot = ref links[link];
        return new(Entries.Start + slot.Offset, slot.RowStep, slot.ColumnStep);
    }

    /// <summary>Holds one unknown of a block at zero, by a weight beside which all others vanish in rounding.</summary>
    public void Hold(int block, int unknown) => Diagonal(block)[unknown, unknown] += 1e150;

    public void Clear() => Entries.Span.Clear();
}

/// <summary>A view of one block of a <see cref="BlockMatrix"/>. Indices are not checked.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Block(double* origin, nint rowStep, nint columnStep)
{
    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref origin[row * rowStep + column * columnStep];
    }

    public Symmetric2x2 AsSymmetric2x2 => new(this[0, 0], this[1, 0], this[1, 1]);

    public Symmetric3x3 AsSymmetric3x3 => new(AsSymmetric2x2, new(this[2, 0], this[2, 1]), this[2, 2]);

    /// <summary>Adds to the first two entries of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToRow(int row, Point2 values)
    {
        this[row, 0] += values.X;
        this[row, 1] += values.Y;
    }

    /// <summary>Subtracts from the first two entries of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractFromRow(int row, Point2 values)
    {
        this[row, 0] -= values.X;
        this[row, 1] -= values.Y;
    }

    /// <summary>Adds to the lower triangle of the leading 2×2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLower(in Symmetric2x2 m)
    {
        this[0, 0] += m.XX;
        AddToRow(1, new(m.XY, m.YY));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLower(in Symmetric3x3 m)
    {
        AddLower(m.Position);
        AddToRow(2, m.Coupling);
        this[2, 2] += m.TT;
    }

    /// <summary>Subtracts from the whole leading 2×2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(in Symmetric2x2 m)
    {
        SubtractFromRow(0, new(m.XX, m.XY));
        SubtractFromRow(1, new(m.XY, m.YY));
    }
}
