using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>Finds the sightings of each landmark that agree with one another, before there is any map to check them against.</summary>
internal sealed class SightingVote
{
    /// <summary>A squared distance beyond this many times the total variance is no agreement.</summary>
    private const double Gate = 6;

    /// <summary>Odometry vouches for two sightings only while its drift between them is within this multiple of their own variance.</summary>
    private const double MostDrift = 3;

    /// <summary>How many others each thing is compared with, which keeps the work linear.</summary>
    private const int Neighbours = 5;

    private readonly FactorGraph dataset;
    private readonly (int Pose, int Landmark, Point3 Position, double Variance)[] seen;
    private readonly ILookup<int, int> ofLandmark;

    public SightingVote(FactorGraph dataset)
    {
        this.dataset = dataset;
        seen = [.. dataset.Topology.Sightings.Select((sighting, i) =>
        {
            var (position, noise) = dataset.SightingAt(i);
            return (sighting.Pose, sighting.Landmark, position, dataset.IsSpatial ? noise.Trace : noise.Position.Trace);
        })];
        ofLandmark = Enumerable.Range(0, seen.Length).ToLookup(i => seen[i].Landmark);
    }

    /// <summary>For each landmark, the largest group of its sightings that odometry and distances tie together.</summary>
    public IEnumerable<int> Winners(in OdometryTree tree)
    {
        using var scope = Workspace.Open();
        var groups = new DisjointSets(seen.Length);
        JoinNeighbours(groups, tree);
        JoinByDistances(groups, [.. Enumerable.Range(0, seen.Length).Select(i => groups.Find(i))]);
        return [.. ofLandmark.SelectMany(sightings => sightings.GroupBy(i => groups.Find(i)).MaxBy(group => group.Count())!)];
    }

    /// <summary>The landmarks whose rejected sightings have, at one place, a larger group than those that were kept.</summary>
    public IEnumerable<(int Landmark, Point3 Place, IEnumerable<int> All, List<int> Group)> Upsets(Estimate3 estimate, Func<int, bool> isKept) =>
        from sightings in ofLandmark
        let rejected = sightings.Where(i => !isKept(i)).Select(i => (Index: i, Place: estimate.Poses[seen[i].Pose].ToWorld(seen[i].Position))).ToList()
        where 2 * rejected.Count > sightings.Count()
        let groups = rejected.Where((_, at) => at % (rejected.Count / (4 * Neighbours) + 1) == 0).Select(centre => (centre.Place, Members: rejected.FindAll(
            other => (other.Place - centre.Place).LengthSquared < Gate * (seen[other.Index].Variance + seen[centre.Index].Variance))))
        let best = groups.MaxBy(candidate => candidate.Members.Count)
        where best.Members.Count > sightings.Count() - rejected.Count
        select (sightings.Key, best.Place, (IEnumerable<int>)sightings, best.Members.ConvertAll(member => member.Index));

    /// <summary>Two sightings from nearby poses agree if odometry puts them at one place.</summary>
    private void JoinNeighbours(DisjointSets groups, in OdometryTree tree)
    {
        var (route, drift) = (dataset.DeadReckoning().InSpace.Poses, new (double Shift, double Turn)[dataset.PoseCount]);
        foreach (var pose in tree.Order.Span[1..])
        {
            var (noise, before) = (dataset.NoiseOf(tree.EdgeToParent[pose]), drift[dataset.Topology.PoseEdges[tree.EdgeToParent[pose]].Other(pose)]);
            var (shift, turn) = dataset.IsSpatial ? (noise.Position.Trace, noise.Rotation.Trace * 2 / 3) : (noise.Position.Position.Trace, noise.Rotation.TT);
            drift[pose] = (before.Shift + shift, before.Turn + turn);
        }

        foreach (var track in ofLandmark.Select(sightings => sightings.ToArray()))
        {
            for (var i = 1; i < track.Length; i++)
            {
                foreach (var earlier in track.AsSpan(Math.Max(i - Neighbours, 0)..i))
                {
                    var (a, b) = (seen[earlier], seen[track[i]]);
                    var own = a.Variance + b.Variance;
                    var between = Math.Abs(drift[b.Pose].Shift - drift[a.Pose].Shift) + Math.Abs(drift[b.Pose].Turn - drift[a.Pose].Turn) * b.Position.LengthSquared;
                    var apart = route[a.Pose].ToWorld(a.Position) - route[b.Pose].ToWorld(b.Position);
                    _ = (b.Pose - a.Pose <= 2 || between < MostDrift * own) && apart.LengthSquared < Gate * (own + between) && groups.Join(earlier, track[i]);
                }
            }
        }
    }

    /// <summary>
    /// The distance between two landmarks does not depend on the pose, so two visits that find it the same agree, whatever the
    /// drift. Among hundreds of wrong ids one distance matches by chance, so it takes those to two different landmarks.
    /// </summary>
    private void JoinByDistances(DisjointSets groups, int[] visitOf)
    {
        var size = visitOf.CountBy(visit => visit).ToDictionary();
        int[] supported = [.. Enumerable.Range(0, seen.Length).Where(i => size[visitOf[i]] > 1)];
        var known = new Dictionary<(int, int), List<(int First, int Second, double Distance, double Variance)>>();
        var witnessOf = new Dictionary<(int, int), int>();
        for (var i = 0; i < supported.Length; i++)
        {
            for (var j = i + 1; j < supported.Length && j <= i + Neighbours && seen[supported[j]].Pose == seen[supported[i]].Pose; j++)
            {
                var (a, b, first, second) = (seen[supported[i]], seen[supported[j]], visitOf[supported[i]], visitOf[supported[j]]);
                var (distance, variance) = ((a.Position - b.Position).Length, (a.Variance + b.Variance) / dataset.PointSize);
                var visits = known.TryGetValue((a.Landmark, b.Landmark), out var list) ? list : known[(a.Landmark, b.Landmark)] = [];
                if (visits is [.., var last] && (last.First, last.Second) == (first, second))
                {
                    continue;
                }

                foreach (var other in visits.Take(Neighbours).Where(other => Math.Pow(other.Distance - distance, 2) < Gate * (other.Variance + variance)))
                {
                    Vouch(other.First, first, b.Landmark);
                    Vouch(other.Second, second, a.Landmark);
                }

                visits.Add((first, second, distance, variance));
            }
        }

        void Vouch(int earlier, int later, int witness)
        {
            if (!witnessOf.TryAdd((earlier, later), witness) && witnessOf[(earlier, later)] != witness)
            {
                groups.Join(earlier, later);
            }
        }
    }
}
