using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

internal readonly record struct IndexedSighting(int Pose, int Landmark, int Sighting);

[InlineArray(Wide.Count)]
internal struct IndexedSightingWide
{
    private IndexedSighting first;
}

/// <summary>The sightings of a dataset that share one kind of residual, four at a time.</summary>
internal readonly struct SightingTerms<TResidual>
    where TResidual : unmanaged, ISightingResidual<TResidual>
{
    private readonly Buffer<IndexedSightingWide> ends;
    private readonly Buffer<TResidual> residuals;
    private readonly int count;

    /// <param name="dataset">The measurements.</param>
    /// <param name="residual">
    /// What the problem uses for range-bearing sightings, which decides the ones that are taken here.
    /// </param>
    public SightingTerms(Dataset dataset, SightingResidual residual)
    {
        var sightings = dataset.Sightings.AsSpan();
        foreach (ref readonly var sighting in sightings)
        {
            count += TResidual.Takes(sighting, residual) ? 1 : 0;
        }

        ends = Workspace.Take<IndexedSightingWide>(Wide.Batches(count));
        residuals = Workspace.Take<TResidual>(ends.Length);
        var inOrder = MemoryMarshal.Cast<IndexedSightingWide, IndexedSighting>(ends.Span);
        for (int i = 0, next = 0; next < count; i++)
        {
            inOrder[next] = new(sightings[i].Pose, sightings[i].Landmark, i);
            next += TResidual.Takes(sightings[i], residual) ? 1 : 0;
        }

        // The spare lanes of the last batch repeat the last sighting, so that they gather from valid vertices.
        inOrder[count..].Fill(count > 0 ? inOrder[count - 1] : default);
        for (var batch = 0; batch < ends.Length; batch++)
        {
            ref readonly var at = ref ends[batch];
            residuals[batch] = TResidual.Of(
                sightings[at[0].Sighting],
                sightings[at[1].Sighting],
                sightings[at[2].Sighting],
                sightings[at[3].Sighting]);
        }
    }

    public double CostAt(in GraphState state)
    {
        var sum = 0.0;
        for (var batch = 0; batch < ends.Length; batch++)
        {
            var costs = residuals[batch].Cost(Heading(ends[batch], state), Offset(ends[batch], state));
            sum = Wide.AddInOrder(sum, costs, count - Wide.Count * batch);
        }

        return sum;
    }

    public void Linearize(in GraphState state, in NormalEquations equations, bool measuredLevers)
    {
        for (var batch = 0; batch < ends.Length; batch++)
        {
            var heading = Heading(ends[batch], state);
            var offset = Offset(ends[batch], state);
            residuals[batch].Linearize(heading, offset, out var weight, out var pull);
            var lever = measuredLevers ? heading * residuals[batch].Seen : offset;
            equations.AddSightings(ends[batch], count - Wide.Count * batch, lever, weight, pull);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rotation2Wide Heading(in IndexedSightingWide at, in GraphState state) =>
        new(Pairs.Gather(
            state.Rotations[at[0].Pose],
            state.Rotations[at[1].Pose],
            state.Rotations[at[2].Pose],
            state.Rotations[at[3].Pose]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point2Wide Offset(in IndexedSightingWide at, in GraphState state) =>
        Pairs.Gather(
            state.Landmarks[at[0].Landmark],
            state.Landmarks[at[1].Landmark],
            state.Landmarks[at[2].Landmark],
            state.Landmarks[at[3].Landmark])
        - Pairs.Gather(
            state.Poses[at[0].Pose],
            state.Poses[at[1].Pose],
            state.Poses[at[2].Pose],
            state.Poses[at[3].Pose]);
}
