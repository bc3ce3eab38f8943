using SlamBench.Grid;
using SlamBench.Memory;

namespace SlamBench.Problems;

/// <summary>
/// Spoils a run as a front end would: a share of its sightings take another landmark's id, and false loop closures are added
/// until they are that share of all closures. Stored baselines depend on every draw, so their order must never change.
/// </summary>
internal sealed class Outliers(FactorGraph dataset, double share, int runLength, NoiseStream noise)
{
    public const double MostShare = 0.9;

    private const int ConsistentRun = 5, LeastGap = 20;
    private const double Metres = 0.3, Radians = 0.2;

    private readonly Topology topology = dataset.Topology;

    public static void RequireValid(double share)
    {
        if (share is not (>= 0 and <= MostShare))
        {
            throw new InputException(Invariant($"the share of outliers {share} is not between 0 and {MostShare}; 10% is 0.1"));
        }
    }

    /// <summary>A run of a cell. Its outliers have their own stream, so the rest of its data is the same at every share.</summary>
    public static Instance Draw(IProblem problem, long seed, Cell cell, int run, OutlierKind kind)
    {
        var clean = problem.Draw(seed, cell.Levels, run);
        if (cell.Outliers == 0)
        {
            return clean;
        }

        var stream = new NoiseStream(StreamKey.OfRun(seed, cell.Map, cell.Levels, run).With("outliers").With(cell.Outliers));
        var outliers = new Outliers(clean.Dataset, cell.Outliers, kind == OutlierKind.Consistent ? ConsistentRun : 1, stream);
        var (spoilt, isFalse) = clean.Dataset.WithOutliers(outliers.FalseClosures(), outliers.Ids());
        return clean.Spoilt(spoilt, isFalse);
    }

    /// <summary>Each joins two random poses, claims that they are close, and has the information of a true closure.</summary>
    private List<FalseClosure> FalseClosures()
    {
        using var scope = Workspace.Open();
        var isOdometry = new OdometryTree(topology).Steps(topology);
        int[] closures = [.. Enumerable.Range(0, isOdometry.Length).Where(edge => !isOdometry[edge])];
        var (wanted, made) = (topology.PoseCount < 3 ? 0 : (int)Math.Round(closures.Length * share / (1 - share)), new List<FalseClosure>());

        // A very short route gets shorter runs and gaps.
        var length = Math.Clamp(topology.PoseCount / 4, 1, runLength);
        var (starts, gap) = (topology.PoseCount - length + 1, Math.Clamp(topology.PoseCount / 3, 1, LeastGap));
        while (made.Count < wanted)
        {
            var (a, b) = (noise.Below(starts), noise.Below(starts));
            if (Math.Abs(a - b) > gap)
            {
                Point3 shift = new(noise.Normal(), noise.Normal(), InSpace()), turn = new(InSpace(), InSpace(), noise.Normal());
                var first = new FalseClosure(Math.Min(a, b), Math.Max(a, b), new(Metres * shift, Rotation3.About(Radians * turn)), closures[noise.Below(closures.Length)]);
                made.AddRange(Enumerable.Range(0, Math.Min(length, wanted - made.Count)).Select(k => first with { From = first.From + k, To = first.To + k }));
            }
        }

        return made;

        double InSpace() => dataset.IsSpatial ? noise.Normal() : 0;
    }

    /// <summary>The landmark that each sighting claims. Every landmark keeps one true sighting, or there would be nothing to score it on.</summary>
    private int[] Ids()
    {
        var sightings = topology.Sightings;
        int[] claimed = [.. sightings.Select(seen => seen.Landmark)];
        var trueOnes = Enumerable.Range(0, claimed.Length).GroupBy(i => claimed[i]).ToDictionary(track => track.Key, track => track.ToList());
        var left = topology.LandmarkCount < 2 ? 0 : Math.Min((int)Math.Round(share * claimed.Length), claimed.Length - topology.LandmarkCount);
        while (left > 0)
        {
            var start = noise.Below(claimed.Length);
            var (landmark, track) = (sightings[start].Landmark, trueOnes[sightings[start].Landmark]);
            if (claimed[start] == landmark && track.Count > 1)
            {
                var length = Math.Min(Math.Min(runLength, left), track.Count - 1);
                var (first, other) = (Math.Min(track.BinarySearch(start), track.Count - length), (landmark + 1 + noise.Below(topology.LandmarkCount - 1)) % topology.LandmarkCount);
                track.GetRange(first, length).ForEach(i => claimed[i] = other);
                track.RemoveRange(first, length);
                left -= length;
            }
        }

        return claimed;
    }
}
