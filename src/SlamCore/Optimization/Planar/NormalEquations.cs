using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace SlamBench.Optimization;

/// <summary>
/// JᵀWJ δ = −JᵀWr over poses and landmarks. On the world's axes every measurement has the same Jacobian:
/// I for what is seen, −I for the observer's position, and −d⊥ for its heading, where d runs from one to the other.
/// So a residual need only supply d (the lever), its weight W and its weighted error W r (the pull).
/// </summary>
internal readonly struct NormalEquations
{
    // The blocks of each kind lie end to end and row by row, which spares a look-up for every measurement.
    private const int PoseBlock = 9, LandmarkBlock = 4, SightingBlock = 6;

    private readonly int poseCount, firstEdgeEntry, firstSightingEntry;

    public NormalEquations(Dataset dataset)
    {
        var graph = BlockGraph.OfMeasurements(dataset.Topology, poseSize: 3);
        graph.HoldFixedVertices(dataset.Topology);
        poseCount = dataset.PoseCount;
        firstEdgeEntry = graph.DiagonalEntryCount;
        firstSightingEntry = firstEdgeEntry + PoseBlock * dataset.PoseEdges.Length;
        Matrix = new(graph);
        RightSide = Workspace.Zeroed<double>(graph.UnknownCount);
    }

    public BlockMatrix Matrix { get; }

    public Buffer<double> RightSide { get; }

    /// <summary>
    /// Readies the equations for all measurements to be added again. Each has a link to itself, which it overwrites.
    /// </summary>
    public void Restart()
    {
        Matrix.ClearDiagonals();
        RightSide.Span.Clear();
    }

    /// <summary>Adds four edges from <paramref name="first"/> on, or as many as are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPoseEdges(
        ReadOnlySpan<PoseEdge> edges, int first, in Point2Wide offset, in Symmetric3x3Wide weight, in Vector3Wide pull)
    {
        var lever = new Vector3Wide(offset.Perpendicular, Lanes.One);
        var coupling = weight.Times(lever);
        var observers = new Observers(weight.Position, coupling.XY, lever.Dot(coupling), pull.XY, lever.Dot(pull));
        var across = weight.Coupling.Pairs;
        var turning = new Pairs(weight.TT, -pull.Theta);
        AddPoseEdge(edges, first, observers, across[0], turning[0], coupling.Theta[0], 0);
        AddPoseEdge(edges, first, observers, across[1], turning[1], coupling.Theta[1], 1);
        AddPoseEdge(edges, first, observers, across[2], turning[2], coupling.Theta[2], 2);
        AddPoseEdge(edges, first, observers, across[3], turning[3], coupling.Theta[3], 3);
    }

    /// <summary>Adds four sightings, or as many as are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSightings(
        in IndexedSightingWide ends, int left, in Point2Wide offset, in Symmetric2x2Wide weight, in Point2Wide pull)
    {
        var lever = offset.Perpendicular;
        var coupling = weight.Times(lever);
        var observers = new Observers(weight, coupling, lever.Dot(coupling), pull, lever.Dot(pull));
        AddSighting(ends[0], left, observers, 0);
        AddSighting(ends[1], left, observers, 1);
        AddSighting(ends[2], left, observers, 2);
        AddSighting(ends[3], left, observers, 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref double target, nuint at, Pair values) =>
        (Vector128.LoadUnsafe(ref target, at) + values).StoreUnsafe(ref target, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPoseEdge(
        ReadOnlySpan<PoseEdge> edges,
        int first,
        in Observers observers,
        Pair across,
        Pair turning,
        double betweenHeadings,
        int lane)
    {
        if ((uint)(first + lane) < (uint)edges.Length)
        {
            ref readonly var edge = ref edges[first + lane];
            var rowX = observers.RowX[lane];
            var rowY = observers.RowY[lane];
            var rowTheta = observers.RowTheta[lane];
            var pull = observers.Pull[lane];
            AddToPose(edge.From, rowX, rowY, rowTheta, observers.Turning[lane], pull);
            AddToPose(edge.To, rowX, rowY, across, turning, -pull);
            ref var between = ref Matrix.Entries[firstEdgeEntry + PoseBlock * (first + lane)];
            (-rowX).StoreUnsafe(ref between);
            (-rowY).StoreUnsafe(ref between, 3);
            (-rowTheta).StoreUnsafe(ref between, 6);
            Unsafe.Add(ref between, 2) = (-across)[0];
            Unsafe.Add(ref between, 5) = (-across)[1];
            Unsafe.Add(ref between, 8) = -betweenHeadings;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSighting(in IndexedSighting ends, int left, in Observers observers, int lane)
    {
        if (lane < left)
        {
            var rowX = observers.RowX[lane];
            var rowY = observers.RowY[lane];
            var rowTheta = observers.RowTheta[lane];
            var pull = observers.Pull[lane];
            AddToPose(ends.Pose, rowX, rowY, rowTheta, observers.Turning[lane], pull);
            ref var seen = ref Matrix.Entries[PoseBlock * poseCount + LandmarkBlock * ends.Landmark];
            Add(ref seen, 0, rowX);
            Add(ref seen, 2, rowY);
            Add(ref RightSide[3 * poseCount + 2 * ends.Landmark], 0, -pull);
            ref var between = ref Matrix.Entries[firstSightingEntry + SightingBlock * ends.Sighting];
            (-rowX).StoreUnsafe(ref between);
            (-rowY).StoreUnsafe(ref between, 2);
            (-rowTheta).StoreUnsafe(ref between, 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToPose(int pose, Pair rowX, Pair rowY, Pair rowTheta, Pair turning, Pair pull)
    {
        ref var diagonal = ref Matrix.Entries[PoseBlock * pose];
        ref var right = ref RightSide[3 * pose];
        Add(ref diagonal, 0, rowX);
        Add(ref diagonal, 3, rowY);
        Add(ref diagonal, 6, rowTheta);
        Unsafe.Add(ref diagonal, 8) += turning[0];
        Add(ref right, 0, pull);
        Unsafe.Add(ref right, 2) += turning[1];
    }

    /// <summary>What four measurements add at the poses that made them.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Observers(
        in Symmetric2x2Wide weight, in Point2Wide coupling, Lanes headingWeight, in Point2Wide pull, Lanes headingPull)
    {
        // The first two entries of each row of the diagonal block.
        public readonly Pairs RowX = new(weight.XX, weight.XY);
        public readonly Pairs RowY = new(weight.XY, weight.YY);
        public readonly Pairs RowTheta = coupling.Pairs;

        public readonly Pairs Pull = pull.Pairs;

        /// <summary>The heading's diagonal entry and its right side.</summary>
        public readonly Pairs Turning = new(headingWeight, headingPull);
    }
}
