using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Model;

/// <summary>A view of four successive pose edges; see <see cref="Wide"/>.</summary>
internal readonly ref struct PoseEdgeWide
{
    // Where an edge's numbers lie, in doubles from its start.
    private const int MotionAt = 1, InformationAt = 4;

    private readonly ref readonly PoseEdge a, b, c, d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PoseEdgeWide(ReadOnlySpan<PoseEdge> edges, int first)
    {
        var at = Wide.Indices(first, edges.Length);
        a = ref edges[at.A];
        b = ref edges[at.B];
        c = ref edges[at.C];
        d = ref edges[at.D];
    }

    public Point2Wide Shift
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Pairs.Gather(a, b, c, d, MotionAt);
    }

    public Lanes Turn
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector256.Create(a.Motion.Theta, b.Motion.Theta, c.Motion.Theta, d.Motion.Theta);
    }

    public Symmetric3x3Wide Information
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Symmetric3x3Wide.Of(Pairs.Gather(a, b, c, d, InformationAt), Pairs.Gather(a, b, c, d, InformationAt + 2), Pairs.Gather(a, b, c, d, InformationAt + 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rotation2Wide AtStart(Buffer<Rotation2> rotations) => new(Pairs.Gather(rotations[a.From], rotations[b.From], rotations[c.From], rotations[d.From]));

    /// <summary>Each edge's end less its start, on the world's axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide Difference(ReadOnlySpan<Pose2> poses)
    {
        var from = new Vector3Wide(poses[a.From], poses[b.From], poses[c.From], poses[d.From]);
        var to = new Vector3Wide(poses[a.To], poses[b.To], poses[c.To], poses[d.To]);
        return new(to.XY - from.XY, to.Theta - from.Theta);
    }

    /// <summary>Z⁻¹ Xi⁻¹ Xj, from rotations that the caller has already computed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide Error(in Vector3Wide difference, in Rotation2Wide atStart, in Rotation2Wide turn) =>
        new(turn.Inverse * (atStart.Inverse * difference.XY - Shift), ElementaryWide.Wrap(difference.Theta - Turn));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Cost(ReadOnlySpan<Pose2> poses, Buffer<Rotation2> rotations, in Rotation2Wide turn)
    {
        var error = Error(Difference(poses), AtStart(rotations), turn);
        return error.Dot(Information.Times(error));
    }
}
