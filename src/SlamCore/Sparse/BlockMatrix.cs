using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>A symmetric matrix on the pattern of a <see cref="BlockGraph"/>, stored block after block. It starts as zero.</summary>
internal readonly unsafe struct BlockMatrix(BlockGraph graph)
{
    private readonly Buffer<BlockSlot> diagonals = graph.DiagonalSlots;
    private readonly Buffer<BlockSlot> links = graph.LinkSlots;

    public BlockGraph Graph { get; } = graph;

    public Buffer<double> Entries { get; } = Workspace.Zeroed<double>(graph.EntryCount);

    /// <summary>A diagonal block, of which only the lower triangle counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Diagonal(int block) => At(diagonals[block]);

    /// <summary>A link's block, with rows for its A and columns for its B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Link(int link) => At(links[link]);

    /// <summary>Holds one unknown of a block at zero, by a weight beside which all others vanish in rounding.</summary>
    public void Hold(int block, int unknown) => Diagonal(block)[unknown, unknown] += 1e150;

    public void Clear() => Entries.Span.Clear();

    public void ClearDiagonals() => Entries.Span[..Graph.DiagonalEntryCount].Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Block At(in BlockSlot slot) => new(Entries.Start + slot.Offset, slot.Columns);
}
