using System.Numerics;

namespace SlamBench.RfmSlam;

/// <summary>
/// The landmark-to-poses index. It finds the earlier poses that share landmarks with a pose, and fits their
/// rotations, without looking at any pair that shares none. Successive poses see the same landmarks, so it keeps
/// them in quads, one pose to a SIMD lane, with the features turned onto the world's axes by the chained headings.
/// </summary>
internal sealed class ObserverIndex
{
    private const int Quad = Wide.Count;

    private readonly RelativeFeatures features;
    private readonly Buffer<Rotation2> headings;
    private readonly int maxPartners;
    private readonly Buffer<int> firstEntry;
    private readonly Buffer<int> entryQuads;
    private readonly Buffer<FeatureWide> entries;
    private readonly Buffer<int> slotOf;
    private readonly Buffer<int> candidates;
    private readonly Buffer<RotationFit> fits;

    public ObserverIndex(in RelativeFeatures features, int landmarkCount, Buffer<Rotation2> headings, int maxPartners)
    {
        this.features = features;
        this.headings = headings;
        this.maxPartners = maxPartners;
        firstEntry = Workspace.Zeroed<int>(landmarkCount + 1);
        CountEntries(landmarkCount);
        entryQuads = Workspace.Filled(firstEntry[landmarkCount], -1);
        entries = Workspace.Zeroed<FeatureWide>(entryQuads.Length);
        FillEntries();

        var quads = (headings.Length + Quad - 1) / Quad;
        slotOf = Workspace.Filled(quads, -1);
        candidates = Workspace.Take<int>(quads);
        fits = Workspace.Take<RotationFit>(quads);
    }

    /// <summary>Whether the bound on partners has left anything out so far.</summary>
    public bool WasBounded { get; private set; }

    /// <summary>An upper limit on the number of edges over all poses.</summary>
    public static long MostEdges(in RelativeFeatures features, int poseCount, int landmarkCount, int maxPartners)
    {
        using var scope = Workspace.Open();
        var seenBefore = Workspace.Zeroed<int>(landmarkCount);
        long edges = 0;
        for (var pose = 0; pose < poseCount; pose++)
        {
            long shared = 0;
            foreach (ref readonly var feature in features.SeenFrom(pose))
            {
                shared += seenBefore[feature.Landmark];
                seenBefore[feature.Landmark]++;
            }

            edges += Math.Min(shared / 2, maxPartners);
        }

        return edges;
    }

    /// <summary>
    /// Writes an edge from each earlier pose that shares two or more landmarks with this one, and returns their number.
    /// </summary>
    /// <param name="pose">The later pose of each edge.</param>
    /// <param name="parentOf">The odometry tree, whose pairs have an edge already.</param>
    /// <param name="edges">Where to write.</param>
    public int WriteEdgesTo(int pose, Buffer<int> parentOf, Buffer<OrientationEdge> edges)
    {
        var quads = candidates.Slice(0, SumFits(pose));
        if (quads.Length * Quad > maxPartners)
        {
            quads.Span.Sort();
        }

        var count = 0;
        foreach (var quad in quads)
        {
            for (var lanes = fits[slotOf[quad]].Solve(out var turns); lanes != 0; lanes &= lanes - 1)
            {
                var lane = BitOperations.TrailingZeroCount(lanes);
                var partner = Quad * quad + lane;
                if (partner >= pose || parentOf[pose] == partner || parentOf[partner] == pose)
                {
                    continue;
                }

                if (count == maxPartners)
                {
                    WasBounded = true;
                    break;
                }

                var turn = turns.Turn(lane) * headings[partner].Inverse * headings[pose];
                edges[count++] = new(partner, pose, turn, turns.Variance(lane));
            }

            slotOf[quad] = -1;
        }

        return count;
    }

    private void CountEntries(int landmarkCount)
    {
        using var scope = Workspace.Open();
        var lastQuad = Workspace.Filled(landmarkCount, -1);
        foreach (ref readonly var feature in features.All)
        {
            firstEntry[feature.Landmark + 1] += lastQuad[feature.Landmark] != feature.Pose / Quad ? 1 : 0;
            lastQuad[feature.Landmark] = feature.Pose / Quad;
        }

        for (var landmark = 0; landmark < landmarkCount; landmark++)
        {
            firstEntry[landmark + 1] += firstEntry[landmark];
        }
    }

    private void FillEntries()
    {
        using var scope = Workspace.Open();
        var cursors = Workspace.Copy<int>(firstEntry.Span);
        foreach (ref readonly var feature in features.All)
        {
            ref var entry = ref cursors[feature.Landmark];
            var startsNewQuad = entryQuads[entry] >= 0 & entryQuads[entry] != feature.Pose / Quad;
            entry += startsNewQuad ? 1 : 0;
            entryQuads[entry] = feature.Pose / Quad;
            var heading = headings[feature.Pose];
            entries[entry].Set(feature.Pose % Quad, heading * feature.Position, feature.Covariance.Rotated(heading));
        }
    }

    /// <summary>Returns the number of quads that share a landmark with the pose, its own included.</summary>
    private int SumFits(int pose)
    {
        var count = 0;
        var ownQuad = pose / Quad;
        foreach (ref readonly var feature in features.SeenFrom(pose))
        {
            var heading = headings[pose];
            var seen = FeatureWide.InAllLanes(heading * feature.Position, feature.Covariance.Rotated(heading));

            // Each entry has at least one observer, so the earliest partners are all within this many.
            var first = firstEntry[feature.Landmark];
            for (int entry = first, quad = -1; quad != ownQuad; entry++)
            {
                if (entry - first > maxPartners)
                {
                    WasBounded = true;
                    break;
                }

                quad = entryQuads[entry];
                ref var slot = ref slotOf[quad];
                if (slot < 0)
                {
                    candidates[count] = quad;
                    fits[count] = default;
                    slot = count++;
                }

                fits[slot].Add(entries[entry], seen);
            }
        }

        return count;
    }
}
