namespace SlamBench.Solvers;

/// <summary>
/// Successive rejected sightings of a landmark that agree on another place for it. A mistaken id gives such a track,
/// but so does a true one past a false step.
/// </summary>
internal static class RejectedTracks
{
    /// <summary>Two agree if their errors differ by less than this share of one.</summary>
    private const double MostDifference = 0.25;

    /// <summary>
    /// The longest, as indices among the sightings. Those amid kept sightings of the same visit are passed over, as
    /// odometry would have had to slip and slip back.
    /// </summary>
    public static List<int> LongestIn(DoubtedGraph doubted, Selection selection)
    {
        var (runs, sightings) = (new RejectedRuns(doubted, selection), doubted.Graph.Topology.Sightings);

        // A graph keeps its sightings in the order of the route.
        var ofLandmarks = Enumerable.Range(0, sightings.Length).GroupBy(seen => sightings[seen].Landmark);
        return ofLandmarks.SelectMany(all => TracksOf([.. all])).MaxBy(track => track.Count) ?? [];

        IEnumerable<List<int>> TracksOf(List<int> all)
        {
            for (var start = 0; start < all.Count; start++)
            {
                if (IsKept(all[start]))
                {
                    continue;
                }

                var end = start;
                while (end + 1 < all.Count && !IsKept(all[end + 1]) && Agree(all[end], all[end + 1]))
                {
                    end++;
                }

                if (!(IsKeptBeside(start, start - 1) && IsKeptBeside(end, end + 1)))
                {
                    yield return all[start..(end + 1)];
                }

                start = end;
            }

            bool IsKeptBeside(int place, int other) =>
                other >= 0 && other < all.Count && IsKept(all[other]) && AreNear(all[place], all[other]);
        }

        bool IsKept(int seen) => selection.IsKept[doubted.EdgeCount + seen];

        bool AreNear(int one, int other) => runs.AreNear(sightings[one].Pose, sightings[other].Pose);

        bool Agree(int one, int other) => (ErrorOf(one) - ErrorOf(other)).Length < MostDifference * ErrorOf(one).Length;

        Point3 ErrorOf(int seen) => Comparison.Of(doubted, selection.InSpace, doubted.EdgeCount + seen).Error.Shift;
    }
}
