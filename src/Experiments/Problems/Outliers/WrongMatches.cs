using SlamBench.Memory;

namespace SlamBench.Problems;

/// <summary>
/// Matches between places that have nothing to do with each other. A share of the sightings take another landmark's id,
/// and false loop closures are added until they are that share of all closures.
/// </summary>
/// <param name="graph">The true measurements.</param>
/// <param name="share">Of the outliers.</param>
/// <param name="runLength">How many in succession agree.</param>
/// <param name="noise">The random draws.</param>
internal sealed class WrongMatches(FactorGraph graph, double share, int runLength, NoiseStream noise)
{
    /// <summary>The poses of a false closure are more than this apart.</summary>
    public const int LeastGap = 20;

    /// <summary>The deviations of the motion that a false closure claims.</summary>
    private const double Metres = 0.3, Radians = 0.2;

    private readonly Topology topology = graph.Topology;

    /// <summary>How many outliers are that share of all closures, if they are added to so many true ones.</summary>
    public static int CountToAdd(int closures, double share) => (int)Math.Round(closures * share / (1 - share));

    /// <summary>A motion that claims two poses to be at about the same place.</summary>
    public static Pose3 SmallMotion(FactorGraph graph, NoiseStream noise)
    {
        var shift = new Point3(noise.Normal(), noise.Normal(), InSpace());
        var turn = new Point3(InSpace(), InSpace(), noise.Normal());
        return new(Metres * shift, Rotation3.About(Radians * turn));

        double InSpace() => graph.IsSpatial ? noise.Normal() : 0;
    }

    public Faults Draw() => new(FalseClosures(), Removed: [], WrongIds());

    /// <summary>Each joins two random poses, and has the information of a true closure.</summary>
    private List<FalseClosure> FalseClosures()
    {
        using var scope = Workspace.Open();
        var isOdometry = new OdometryTree(topology).Steps(topology);
        int[] closures = [.. Enumerable.Range(0, isOdometry.Length).Where(edge => !isOdometry[edge])];
        var wanted = topology.PoseCount < 3 ? 0 : CountToAdd(closures.Length, share);

        // A very short route gets shorter runs and gaps.
        var length = Math.Clamp(topology.PoseCount / 4, 1, runLength);
        var gap = Math.Clamp(topology.PoseCount / 3, 1, LeastGap);
        var starts = topology.PoseCount - length + 1;
        List<FalseClosure> made = [];
        while (made.Count < wanted)
        {
            var (a, b) = (noise.Below(starts), noise.Below(starts));
            if (Math.Abs(a - b) > gap)
            {
                var motion = SmallMotion(graph, noise);
                var like = closures[noise.Below(closures.Length)];
                for (var k = 0; k < length && made.Count < wanted; k++)
                {
                    made.Add(new(Math.Min(a, b) + k, Math.Max(a, b) + k, motion, like));
                }
            }
        }

        return made;
    }

    /// <summary>Every landmark keeps one true sighting, or there would be nothing to score it on.</summary>
    private int[] WrongIds()
    {
        var sightings = topology.Sightings;
        int[] claimed = [.. sightings.Select(seen => seen.Landmark)];
        var trueOnes = Enumerable.Range(0, claimed.Length).GroupBy(index => claimed[index])
            .ToDictionary(track => track.Key, track => track.ToList());
        var spare = topology.LandmarkCount < 2 ? 0 : claimed.Length - topology.LandmarkCount;
        var left = Math.Min((int)Math.Round(share * claimed.Length), spare);
        while (left > 0)
        {
            var start = noise.Below(claimed.Length);
            var landmark = sightings[start].Landmark;
            var track = trueOnes[landmark];
            if (claimed[start] == landmark && track.Count > 1)
            {
                var length = Math.Min(Math.Min(runLength, left), track.Count - 1);
                var first = Math.Min(track.BinarySearch(start), track.Count - length);
                var other = (landmark + 1 + noise.Below(topology.LandmarkCount - 1)) % topology.LandmarkCount;
                track.GetRange(first, length).ForEach(index => claimed[index] = other);
                track.RemoveRange(first, length);
                left -= length;
            }
        }

        return claimed;
    }
}
