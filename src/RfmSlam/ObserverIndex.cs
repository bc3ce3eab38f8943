namespace SlamBench.RfmSlam;

/// <summary>A pose's sighting of a landmark, turned onto the world's axes by the pose's chained heading.</summary>
internal readonly record struct Observation(int Pose, Point2 Position, Symmetric2x2 Covariance);

/// <summary>
/// The landmark-to-poses index. It finds the earlier poses that share landmarks with a pose, and sums their
/// rotation fits, without looking at any pair that shares none.
/// </summary>
internal sealed class ObserverIndex
{
    private readonly RelativeFeatures features;
    private readonly Buffer<Rotation2> headings;
    private readonly int maxPartners;
    private readonly Buckets<Observation> observers;
    private readonly Buffer<int> slotOf;
    private readonly Buffer<int> candidates;
    private readonly Buffer<RotationFit> fits;
    private int candidateCount;

    public ObserverIndex(in RelativeFeatures features, int landmarkCount, Buffer<Rotation2> headings, int maxPartners)
    {
        (this.features, this.headings, this.maxPartners) = (features, headings, maxPartners);
        observers = new(landmarkCount);
        foreach (ref readonly var feature in features.All)
        {
            observers.Expect(feature.Landmark);
        }

        observers.Allocate();
        foreach (ref readonly var feature in features.All)
        {
            var heading = headings[feature.Pose];
            observers.Add(feature.Landmark, new(feature.Pose, heading * feature.Position, feature.Covariance.Rotated(heading)));
        }

        slotOf = Workspace.Filled(headings.Length, -1);
        candidates = Workspace.Take<int>(headings.Length);
        fits = Workspace.Take<RotationFit>(headings.Length);
    }

    /// <summary>Whether the bound on partners has left anything out so far.</summary>
    public bool WasBounded { get; private set; }

    /// <summary>An upper limit on the number of pairs over all poses.</summary>
    public long MostPairs()
    {
        using var scope = Workspace.Open();
        var seenBefore = Workspace.Zeroed<int>(observers.KeyCount);
        long pairs = 0;
        for (var pose = 0; pose < headings.Length; pose++)
        {
            long shared = 0;
            foreach (ref readonly var feature in features.SeenFrom(pose))
            {
                shared += seenBefore[feature.Landmark]++;
            }

            pairs += Math.Min(shared / 2, maxPartners);
        }

        return pairs;
    }

    /// <summary>The earlier poses that share two or more landmarks with this one. Valid, like <see cref="FitWith"/>, until the next call.</summary>
    public ReadOnlySpan<int> PartnersOf(int pose, Buffer<int> partners)
    {
        SumFits(pose);
        var count = 0;
        for (var slot = 0; slot < candidateCount; slot++)
        {
            partners[count] = candidates[slot];
            count += fits[slot].Count >= 2 ? 1 : 0;
        }

        if (count > maxPartners)
        {
            partners.Span[..count].Sort();
            (count, WasBounded) = (maxPartners, true);
        }

        return partners.Span[..count];
    }

    public ref readonly RotationFit FitWith(int partner) => ref fits[slotOf[partner]];

    private void SumFits(int pose)
    {
        foreach (var candidate in candidates.Slice(0, candidateCount))
        {
            slotOf[candidate] = -1;
        }

        var count = 0;
        foreach (ref readonly var feature in features.SeenFrom(pose))
        {
            var position = headings[pose] * feature.Position;
            var covariance = feature.Covariance.Rotated(headings[pose]);

            // The pose itself is among the observers, and ends the scan.
            var seenBy = observers[feature.Landmark];
            for (var i = 0; seenBy[i].Pose < pose; i++)
            {
                if (i == maxPartners)
                {
                    WasBounded = true;
                    break;
                }

                ref readonly var earlier = ref seenBy[i];
                ref var slot = ref slotOf[earlier.Pose];
                if (slot < 0)
                {
                    (candidates[count], fits[count]) = (earlier.Pose, default);
                    slot = count++;
                }

                fits[slot].Add(earlier.Position, earlier.Covariance, position, covariance);
            }
        }

        candidateCount = count;
    }
}
