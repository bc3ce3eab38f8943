using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// Finds the sightings of each landmark that agree with one another, with no map to check them against.
/// </summary>
internal sealed class SightingVote
{
    /// <summary>A squared distance beyond this many times the total variance is no agreement.</summary>
    private const double Gate = 6;

    /// <summary>
    /// Odometry vouches for two sightings while its drift is within this multiple of their own variance.
    /// </summary>
    private const double MostDrift = 3;

    /// <summary>Over so few steps it always does.</summary>
    private const int AlwaysNear = 2;

    /// <summary>How many others each thing is compared with, which keeps the work linear.</summary>
    private const int Neighbours = 5;

    /// <summary>About so many of a landmark's rejected sightings are tried as its true place.</summary>
    private const int PlacesTried = 20;

    private readonly FactorGraph graph;
    private readonly Seen[] seen;
    private readonly ILookup<int, int> ofLandmark;

    public SightingVote(FactorGraph graph)
    {
        this.graph = graph;
        seen = [.. graph.Topology.Sightings.Select(SeenAt)];
        ofLandmark = Enumerable.Range(0, seen.Length).ToLookup(index => seen[index].Landmark);

        Seen SeenAt(SightingEnds ends, int index)
        {
            var (position, noise) = graph.SightingAt(index);
            return new(ends.Pose, ends.Landmark, position, graph.IsSpatial ? noise.Trace : noise.Position.Trace);
        }
    }

    private int EdgeCount => graph.Topology.PoseEdges.Length;

    /// <summary>
    /// For each landmark, the largest group of its sightings that odometry and distances tie together.
    /// </summary>
    /// <param name="odometry">The same graph with only its steps and what joins its parts.</param>
    /// <returns>Their indices among all measurements.</returns>
    public List<int> Winners(FactorGraph odometry)
    {
        using var scope = Workspace.Open();
        var groups = new DisjointSets(seen.Length);
        JoinNeighbours(groups, odometry);
        JoinByDistances(groups, visitOf: [.. Enumerable.Range(0, seen.Length).Select(index => groups.Find(index))]);
        var largest = ofLandmark
            .Select(track => track.GroupBy(index => groups.Find(index)).MaxBy(group => group.Count())!);
        return [.. largest.SelectMany(group => group).Select(index => EdgeCount + index)];
    }

    /// <summary>
    /// Moves each landmark that was founded on false sightings to where most of its sightings put it, once.
    /// Null if there is none. The selection's own flags are changed.
    /// </summary>
    public Selection? Overturn(Selection selection)
    {
        var (isKept, evictions) = (selection.IsKept, selection.Evictions);
        var estimate = selection.InSpace;
        var landmarks = estimate.Landmarks.ToBuilder();
        var hasMoved = false;
        foreach (var track in ofLandmark)
        {
            var rejected = track.Where(index => !isKept[EdgeCount + index]).ToList();
            var keptCount = track.Count() - rejected.Count;
            if (rejected.Count <= keptCount)
            {
                continue;
            }

            var (place, group) = LargestGroup(rejected, estimate);
            if (group.Count > keptCount && group.Exists(index => evictions[EdgeCount + index] == 0))
            {
                foreach (var index in track)
                {
                    isKept[EdgeCount + index] = group.Contains(index);
                    evictions[EdgeCount + index] = Math.Max(evictions[EdgeCount + index], (byte)1);
                }

                landmarks[track.Key] = place;
                hasMoved = true;
            }
        }

        Estimate3 moved = new(estimate.PoseIds, estimate.Poses, estimate.LandmarkIds, landmarks.ToImmutable());
        return hasMoved ? selection.At(graph.Space.Project(moved)) : null;
    }

    /// <summary>The variances of shift and turn that odometry has gathered at each pose.</summary>
    private static (double Shift, double Turn)[] DriftOf(FactorGraph odometry)
    {
        using var scope = Workspace.Open();
        var tree = new OdometryTree(odometry.Topology);
        var drift = new (double Shift, double Turn)[odometry.PoseCount];
        foreach (var pose in tree.Order.Span[1..])
        {
            var edge = tree.EdgeToParent[pose];
            var noise = odometry.NoiseOf(edge);
            var before = drift[odometry.Topology.PoseEdges[edge].Other(pose)];

            // In space, two of the three turns move a point.
            var shift = odometry.IsSpatial ? noise.Position.Trace : noise.Position.Position.Trace;
            var turn = odometry.IsSpatial ? noise.Rotation.Trace * 2 / 3 : noise.Rotation.TT;
            drift[pose] = (before.Shift + shift, before.Turn + turn);
        }

        return drift;
    }

    private (Point3 Place, List<int> Group) LargestGroup(List<int> sightings, Estimate3 estimate)
    {
        var stride = sightings.Count / PlacesTried + 1;
        return sightings.Where((_, at) => at % stride == 0)
            .Select(centre => (Place: PlaceOf(centre), Group: sightings.FindAll(other => Agree(centre, other))))
            .MaxBy(tried => tried.Group.Count);

        Point3 PlaceOf(int index) => estimate.Poses[seen[index].Pose].ToWorld(seen[index].Position);

        bool Agree(int a, int b) =>
            (PlaceOf(a) - PlaceOf(b)).LengthSquared < Gate * (seen[a].Variance + seen[b].Variance);
    }

    /// <summary>Two sightings from nearby poses agree if odometry puts them at one place.</summary>
    private void JoinNeighbours(DisjointSets groups, FactorGraph odometry)
    {
        var route = odometry.DeadReckoning().InSpace.Poses;
        var drift = DriftOf(odometry);
        foreach (var track in ofLandmark.Select(sightings => sightings.ToArray()))
        {
            for (var i = 1; i < track.Length; i++)
            {
                foreach (var earlier in track.AsSpan(Math.Max(i - Neighbours, 0)..i))
                {
                    if (Agree(seen[earlier], seen[track[i]]))
                    {
                        groups.Join(earlier, track[i]);
                    }
                }
            }
        }

        bool Agree(Seen a, Seen b)
        {
            var own = a.Variance + b.Variance;
            var between = Math.Abs(drift[b.Pose].Shift - drift[a.Pose].Shift)
                + Math.Abs(drift[b.Pose].Turn - drift[a.Pose].Turn) * b.Position.LengthSquared;
            var apart = route[a.Pose].ToWorld(a.Position) - route[b.Pose].ToWorld(b.Position);
            var areNear = b.Pose - a.Pose <= AlwaysNear || between < MostDrift * own;
            return areNear && apart.LengthSquared < Gate * (own + between);
        }
    }

    /// <summary>
    /// The distance between two landmarks does not depend on the pose, so two visits that find it the same agree,
    /// whatever the drift. Among hundreds of wrong ids one distance matches by chance, so it takes two.
    /// </summary>
    private void JoinByDistances(DisjointSets groups, int[] visitOf)
    {
        var known = new Dictionary<(int, int), List<Separation>>();
        var witnessOf = new Dictionary<(int, int), int>();
        foreach (var (i, j) in PairsSeenTogether(visitOf))
        {
            var (a, b) = (seen[i], seen[j]);
            var found = new Separation(
                visitOf[i], visitOf[j], (a.Position - b.Position).Length, (a.Variance + b.Variance) / graph.PointSize);
            known.TryAdd((a.Landmark, b.Landmark), []);
            var earlier = known[(a.Landmark, b.Landmark)];
            if (earlier is [.., var last]
                && (last.FirstVisit, last.SecondVisit) == (found.FirstVisit, found.SecondVisit))
            {
                continue;
            }

            foreach (var other in earlier.Take(Neighbours).Where(found.AgreesWith))
            {
                Vouch(other.FirstVisit, found.FirstVisit, witness: b.Landmark);
                Vouch(other.SecondVisit, found.SecondVisit, witness: a.Landmark);
            }

            earlier.Add(found);
        }

        void Vouch(int earlier, int later, int witness)
        {
            if (!witnessOf.TryAdd((earlier, later), witness) && witnessOf[(earlier, later)] != witness)
            {
                groups.Join(earlier, later);
            }
        }
    }

    /// <summary>Sightings from one pose, each of which some other sighting supports.</summary>
    private IEnumerable<(int, int)> PairsSeenTogether(int[] visitOf)
    {
        var sizeOf = visitOf.CountBy(visit => visit).ToDictionary();
        int[] supported = [.. Enumerable.Range(0, seen.Length).Where(index => sizeOf[visitOf[index]] > 1)];
        for (var i = 0; i < supported.Length; i++)
        {
            var last = Math.Min(i + Neighbours, supported.Length - 1);
            for (var j = i + 1; j <= last && seen[supported[j]].Pose == seen[supported[i]].Pose; j++)
            {
                yield return (supported[i], supported[j]);
            }
        }
    }

    private readonly record struct Seen(int Pose, int Landmark, Point3 Position, double Variance);

    /// <summary>The distance between two landmarks, as one visit to each found it.</summary>
    private readonly record struct Separation(int FirstVisit, int SecondVisit, double Metres, double Variance)
    {
        public bool AgreesWith(Separation other) =>
            Math.Pow(other.Metres - Metres, 2) < Gate * (other.Variance + Variance);
    }
}
