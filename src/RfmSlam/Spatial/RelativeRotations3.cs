using System.Runtime.InteropServices;

namespace SlamBench.RfmSlam;

/// <summary>
/// Steps 1 and 2 in space: a rotation for every pose edge, fused with the shared landmarks where it is odometry, and
/// one for every other pair of poses with three landmarks in common.
/// </summary>
internal sealed class RelativeRotations3
{
    private const int FewestShared = 3;

    private readonly Dataset3 dataset;
    private readonly Feature3[] features;
    private readonly int[] firstSighting;
    private readonly List<(Feature3, Feature3)> shared = [];

    public RelativeRotations3(Dataset3 dataset, int maxPartners)
    {
        this.dataset = dataset;
        firstSighting = new int[dataset.PoseCount + 1];
        features = [.. dataset.Sightings.Select(
            seen => new Feature3(seen.Position, Matrix3.Of(seen.Information.Invertible.Inverse())))];
        var at = 0;
        for (var pose = 0; pose < firstSighting.Length; pose++)
        {
            while (at < features.Length && dataset.Sightings[at].Pose < pose)
            {
                at++;
            }

            firstSighting[pose] = at;
        }

        var fused = AddPoseEdges();
        AddLandmarkPairs(fused, maxPartners);
    }

    /// <summary>The pose edges first, in their order.</summary>
    public List<Link> Links { get; } = [];

    public List<RelativeRotation3> Rotations { get; } = [];

    /// <summary>Whether the bound on partners left anything out.</summary>
    public bool WasBounded { get; private set; }

    /// <summary>The poses that share enough landmarks with the pose before to better odometry.</summary>
    public int CountLinkedPoses() =>
        Enumerable.Range(1, dataset.PoseCount - 1).Count(pose => Shared(pose - 1, pose).Length >= 2);

    /// <summary>Whether every pose's orientation is tied to that of a fixed one.</summary>
    public bool JoinAllPoses()
    {
        using var scope = Workspace.Open();
        var sets = new DisjointSets(dataset.PoseCount);
        var joins = 0;
        foreach (var (a, b) in Links)
        {
            joins += sets.Join(a, b) ? 1 : 0;
        }

        foreach (var held in dataset.FixedPoses)
        {
            joins += sets.Join(held.Index, dataset.FixedPoses[0].Index) ? 1 : 0;
        }

        return joins == dataset.PoseCount - 1;
    }

    /// <summary>Returns the pairs, earlier pose first, whose landmarks have been used.</summary>
    private HashSet<Link> AddPoseEdges()
    {
        using var scope = Workspace.Open();
        var isOdometry = new OdometryTree(dataset.Topology).IsOdometry;
        var fused = new HashSet<Link>();
        foreach (var (index, (from, to, motion, information)) in dataset.PoseEdges.Index())
        {
            // The edge's error is the quaternion's vector part, which is half the angle.
            var measured = new RelativeRotation3(motion.Rotation, 0.25 * Matrix3.Of(information.RotationAlone));
            var fuses = isOdometry[index] && fused.Add(new(Math.Min(from, to), Math.Max(from, to)));
            Links.Add(new(from, to));
            Rotations.Add(fuses ? RotationFit3.Refine(Shared(from, to), measured) : measured);
        }

        return fused;
    }

    private void AddLandmarkPairs(HashSet<Link> fused, int maxPartners)
    {
        List<int>[] observers = [.. dataset.LandmarkIds.Select(_ => new List<int>())];
        var inCommon = new int[dataset.PoseCount];
        var partners = new List<int>();
        for (var pose = 0; pose < dataset.PoseCount; pose++)
        {
            partners.Clear();
            for (var at = firstSighting[pose]; at < firstSighting[pose + 1]; at++)
            {
                var earlier = observers[dataset.Sightings[at].Landmark];
                if (earlier is [.., var last] && last == pose)
                {
                    continue;
                }

                foreach (var other in earlier)
                {
                    if (inCommon[other] == 0)
                    {
                        partners.Add(other);
                    }

                    inCommon[other]++;
                }

                if (earlier.Count > maxPartners)
                {
                    WasBounded = true;
                }
                else
                {
                    earlier.Add(pose);
                }
            }

            var eligible = partners
                .Where(other => inCommon[other] >= FewestShared && !fused.Contains(new(other, pose)))
                .Order()
                .ToList();
            WasBounded |= eligible.Count > maxPartners;
            foreach (var other in eligible.Take(maxPartners))
            {
                if (RotationFit3.OfLandmarks(Shared(other, pose)) is { } fit)
                {
                    Links.Add(new(other, pose));
                    Rotations.Add(fit);
                }
            }

            partners.ForEach(other => inCommon[other] = 0);
        }
    }

    /// <summary>Valid until the next call.</summary>
    private Span<(Feature3, Feature3)> Shared(int first, int second)
    {
        shared.Clear();
        var sightings = dataset.Sightings.AsSpan();
        var a = firstSighting[first];
        var b = firstSighting[second];
        while (a < firstSighting[first + 1] && b < firstSighting[second + 1])
        {
            var order = sightings[a].Landmark - sightings[b].Landmark;
            if (order == 0)
            {
                shared.Add((features[a], features[b]));
            }

            a += order <= 0 ? 1 : 0;
            b += order >= 0 ? 1 : 0;
        }

        return CollectionsMarshal.AsSpan(shared);
    }
}
