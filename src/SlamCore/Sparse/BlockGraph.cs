using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>Two blocks of unknowns that share a measurement.</summary>
internal readonly record struct Link(int A, int B);

/// <summary>Where a row-major block starts among the entries of a matrix, and its width.</summary>
internal readonly record struct BlockSlot(int Offset, int Columns);

/// <summary>
/// The pattern of a symmetric block matrix: a dense diagonal block per group of unknowns, and a dense
/// off-diagonal block per link. Links may repeat. A held block is left out of the system, and solves to zero.
/// </summary>
internal sealed class BlockGraph(int blockCount, long linkCount)
{
    /// <summary>The most unknowns in one block.</summary>
    public const int LargestBlock = 6;

    private readonly Buffer<int> offsets = Workspace.Zeroed<int>(blockCount + 1);
    private readonly Buffer<Link> links = Workspace.Take<Link>(linkCount);
    private int blocksAdded;
    private int linksAdded;

    public int BlockCount => blockCount;

    public int UnknownCount => offsets[blockCount];

    public Buffer<bool> IsHeld { get; } = Workspace.Zeroed<bool>(blockCount);

    public Buffer<BlockSlot> DiagonalSlots { get; } = Workspace.Take<BlockSlot>(blockCount);

    public Buffer<BlockSlot> LinkSlots { get; } = Workspace.Take<BlockSlot>(linkCount);

    public long EntryCount { get; private set; }

    /// <summary>The diagonal blocks come first among the entries.</summary>
    public int DiagonalEntryCount => linksAdded == 0 ? (int)EntryCount : LinkSlots[0].Offset;

    public Buffer<Link> Links => links.Slice(0, linksAdded);

    /// <summary>Where a block's unknowns start in a vector.</summary>
    public int OffsetOf(int block) => offsets[block];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SizeOf(int block) => DiagonalSlots[block].Columns;

    public void AddBlocks(int count, int size)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, LargestBlock);
        for (var i = 0; i < count; i++, blocksAdded++)
        {
            offsets[blocksAdded + 1] = offsets[blocksAdded] + size;
            DiagonalSlots[blocksAdded] = new((int)EntryCount, size);
            EntryCount += size * size;
        }
    }

    /// <summary>Links two blocks that have been added, and returns the link's index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddLink(int a, int b)
    {
        links[linksAdded] = new(a, b);
        LinkSlots[linksAdded] = new((int)EntryCount, SizeOf(b));
        EntryCount += SizeOf(a) * SizeOf(b);
        return linksAdded++;
    }

    /// <summary>A block per pose, landmark and plane; a link per measurement that joins two. Nothing is held yet.</summary>
    public static BlockGraph OfMeasurements(Topology topology, int poseSize, int landmarkSize = 2, int spareLinks = 0)
    {
        var linkCount = (long)topology.EdgeAndSightingCount + topology.OtherLinks.Count() + spareLinks;
        var graph = new BlockGraph(topology.PoseCount + topology.LandmarkCount + topology.Planes.Length, linkCount);
        graph.AddBlocks(topology.PoseCount, poseSize);
        graph.AddBlocks(topology.LandmarkCount + topology.Planes.Length, landmarkSize);
        foreach (var (from, to) in topology.PoseEdges)
        {
            graph.AddLink(from, to);
        }

        var firstLandmark = topology.PoseCount;
        foreach (var (pose, landmark) in topology.Sightings)
        {
            graph.AddLink(pose, firstLandmark + landmark);
        }

        foreach (var ends in topology.OtherLinks)
        {
            graph.AddLink(topology.NumberOf(ends[0]), topology.NumberOf(ends[1]));
        }

        return graph;
    }

    /// <summary>Holds the fixed vertices, in a graph that starts with the poses and landmarks.</summary>
    public void HoldFixedVertices(Topology topology)
    {
        foreach (var pose in topology.FixedPoses)
        {
            IsHeld[pose] = true;
        }

        foreach (var landmark in topology.FixedLandmarks)
        {
            IsHeld[topology.PoseCount + landmark] = true;
        }

        for (var plane = 0; plane < topology.Planes.Length; plane++)
        {
            IsHeld[topology.NumberOf(new(VertexType.Plane, plane))] = topology.Planes[plane].Fixed is not null;
        }
    }
}
