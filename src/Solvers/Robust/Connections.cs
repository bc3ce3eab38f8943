using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>Which vertices some measurements hold together. It lives in the open <see cref="Workspace"/>.</summary>
internal sealed class Connections
{
    private readonly DoubtedGraph doubted;
    private readonly Topology topology;
    private readonly DisjointSets joined;
    private readonly bool[] isSighted;

    private Connections(DoubtedGraph doubted, bool[] isKept)
    {
        this.doubted = doubted;
        topology = doubted.Graph.Topology;
        joined = new(topology.PoseCount + topology.LandmarkCount);
        isSighted = new bool[topology.LandmarkCount];
        foreach (var part in doubted.PlacedParts)
        {
            joined.Join(doubted.Route.Parts[doubted.PlacedParts[0]][0], doubted.Route.Parts[part][0]);
        }

        foreach (var index in doubted.Indices.Where(index => isKept[index]))
        {
            Add(index);
        }
    }

    /// <summary>Rejects measurements, the worst first, but none that would leave a pose or a landmark adrift.</summary>
    /// <param name="doubted">The graph.</param>
    /// <param name="isKept">By measurement. It is changed.</param>
    /// <param name="worstFirst">Those to reject.</param>
    /// <param name="landmarksHold">Whether doubted sightings may stand in for a pose edge.</param>
    /// <returns>Those that were rejected.</returns>
    public static List<int> Reject(
        DoubtedGraph doubted, bool[] isKept, List<int> worstFirst, bool landmarksHold = false)
    {
        using var scope = Workspace.Open();
        worstFirst.ForEach(index => isKept[index] = false);
        var connections = new Connections(doubted, isKept);
        if (landmarksHold)
        {
            connections.JoinByLandmarks(isKept);
        }

        foreach (var index in Enumerable.Reverse(worstFirst))
        {
            isKept[index] = connections.Add(index);
        }

        return worstFirst.FindAll(index => !isKept[index]);
    }

    /// <summary>A copy with those measurements out for good; null if some vertex needs every one of them.</summary>
    public static Selection? Without(DoubtedGraph doubted, Selection selection, List<int> worstFirst)
    {
        var cut = selection.Copy();
        var rejected = Reject(doubted, cut.IsKept, worstFirst, landmarksHold: worstFirst.TrueForAll(doubted.IsStep));
        rejected.ForEach(index => cut.Evictions[index] = Growth.MostEvictions);
        return rejected.Count > 0 ? cut : null;
    }

    /// <summary>False if the landmarks that stood in for an overruled step have lost their sightings since.</summary>
    public static bool HoldAllPoses(DoubtedGraph doubted, bool[] isKept)
    {
        if (!isKept.AsSpan(0, doubted.EdgeCount).Contains(false))
        {
            return true;
        }

        using var scope = Workspace.Open();
        var connections = new Connections(doubted, isKept);
        connections.JoinByLandmarks(isKept);
        return Enumerable.Range(0, doubted.EdgeCount).Select(connections.PiecesOf).All(ends => ends.From == ends.To);
    }

    /// <summary>For each group of kept edges between two parts: whether the graph falls apart without it.</summary>
    public static bool[] AreNeeded(DoubtedGraph doubted, bool[] isKept, List<List<int>> groups)
    {
        using var scope = Workspace.Open();
        bool[] isBeside = [.. isKept];
        groups.ForEach(group => group.ForEach(edge => isBeside[edge] = false));
        var beside = new Connections(doubted, isBeside);

        // An overruled step can split a part, so one group may join more than one pair of pieces.
        var links = groups.ConvertAll(group => group.Select(beside.PiecesOf).Distinct().ToList());
        var pieces = links.SelectMany(pairs => pairs).SelectMany(pair => (int[])[pair.From, pair.To]).Distinct()
            .Index()
            .ToDictionary(piece => piece.Item, piece => piece.Index);
        links = links.ConvertAll(pairs => pairs.ConvertAll(pair => (pieces[pair.From], pieces[pair.To])));

        // A group that adds nothing to those before it is not needed, and most are like that.
        var forest = new DisjointSets(pieces.Count);
        return [.. links.Select(own => JoinsAnything(own) && IsNeeded(own))];

        bool JoinsAnything(List<(int From, int To)> own) =>
            own.FindAll(pair => forest.Join(pair.From, pair.To)).Count > 0;

        bool IsNeeded(List<(int From, int To)> own)
        {
            using var inner = Workspace.Open();
            var others = new DisjointSets(pieces.Count);
            foreach (var (from, to) in links.Where(pairs => pairs != own).SelectMany(pairs => pairs))
            {
                others.Join(from, to);
            }

            return own.Exists(pair => others.Join(pair.From, pair.To));
        }
    }

    private (int From, int To) PiecesOf(int edge) =>
        (joined.Find(topology.PoseEdges[edge].From), joined.Find(topology.PoseEdges[edge].To));

    /// <summary>Two pieces hold each other if both see two of the same landmarks, or three in space.</summary>
    private void JoinByLandmarks(bool[] isKept)
    {
        var pieces = topology.Sightings.Where((_, index) => isKept[doubted.EdgeCount + index])
            .GroupBy(seen => joined.Find(seen.Pose), seen => seen.Landmark)
            .ToDictionary(piece => piece.Key, piece => piece.ToHashSet());
        foreach (var (piece, landmarks) in pieces)
        {
            var held = pieces.Where(other => other.Value.Count(landmarks.Contains) >= doubted.Graph.PointSize);
            foreach (var other in held)
            {
                joined.Join(piece, other.Key);
            }
        }
    }

    /// <summary>Returns whether it holds something that was adrift.</summary>
    private bool Add(int index)
    {
        if (index < doubted.EdgeCount)
        {
            return joined.Join(topology.PoseEdges[index].From, topology.PoseEdges[index].To);
        }

        var (pose, landmark) = topology.Sightings[index - doubted.EdgeCount];
        var isFirst = !isSighted[landmark];
        isSighted[landmark] = true;
        return doubted.DoubtsSightings ? isFirst : joined.Join(pose, topology.PoseCount + landmark);
    }
}
