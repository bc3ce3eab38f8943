using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>A symmetric block-sparse matrix, stored in the layout of its Cholesky factor. It starts as zero.</summary>
internal readonly struct BlockMatrix(SymbolicFactor structure)
{
    private readonly Buffer<BlockSlot> diagonals = structure.DiagonalSlots;
    private readonly Buffer<BlockSlot> links = structure.LinkSlots;

    public SymbolicFactor Structure { get; } = structure;

    public Buffer<double> Entries { get; } = Workspace.Zeroed<double>(structure.EntryCount);

    /// <summary>A diagonal block, of which only the lower triangle counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Diagonal(int block) => new(Entries, diagonals[block]);

    /// <summary>A link's block, with rows for its A and columns for its B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Link(int link) => new(Entries, links[link]);

    /// <summary>Adds weight × (x_a − x_b)² for a link between two scalar blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSpring(int link, int a, int b, double weight)
    {
        Entries[diagonals[a].Offset] += weight;
        Entries[diagonals[b].Offset] += weight;
        Entries[links[link].Offset] -= weight;
    }

    public void Clear() => Entries.Span.Clear();
}

/// <summary>A view of one block of a <see cref="BlockMatrix"/>. Indices are not checked.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Block(Buffer<double> entries, BlockSlot slot)
{
    private readonly double* origin = entries.Start + slot.Offset;
    private readonly nint rowStep = slot.RowStep;
    private readonly nint columnStep = slot.ColumnStep;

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
        this[0, 0] -= m.XX;
        this[0, 1] -= m.XY;
        this[1, 0] -= m.XY;
        this[1, 1] -= m.YY;
    }
}
