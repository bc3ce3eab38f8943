namespace SlamBench.Model;

/// <summary>
/// Lets a method that knows only plain datasets work on the others. The world becomes one more pose, held in the
/// middle of the data so that UTM coordinates lose no digits, and each prior a measurement from it.
/// </summary>
internal static class Grounding
{
    /// <summary>Relative to a matrix's trace: enough to invert it, and too little to count.</summary>
    private const double Regularisation = 1e-9;

    /// <summary>Runs a method on the dataset, grounded if it needs that.</summary>
    /// <param name="dataset">Any dataset.</param>
    /// <param name="guess">
    /// An estimate in the world's frame, which stands in for whatever a measurement leaves out.
    /// </param>
    /// <param name="method">What solves a plain dataset.</param>
    public static SolveResult Solve(Dataset dataset, Func<Dataset, Estimate> guess, Func<Dataset, SolveResult> method)
    {
        if (dataset.IsPlain)
        {
            return method(dataset);
        }

        var result = method(Ground(dataset, guess(dataset)));
        return result.Estimate is { } found
            ? result with { Estimate = new(dataset, found.Poses.AsSpan()[..^1], found.Landmarks.AsSpan()) }
            : result;
    }

    /// <summary>The plain dataset, whose last pose is the world.</summary>
    public static Dataset Ground(Dataset dataset, Estimate guess)
    {
        var index = dataset.PoseCount;
        var world = new Pose2(guess.Poses.Average(pose => pose.X), guess.Poses.Average(pose => pose.Y), 0);
        var ties = WorldTies.Of(dataset.Graph, dataset.Graph.OthersAndHolds)
            .OrderBy(tie => tie.Vertex.Index)
            .ToLookup(tie => tie.Vertex.Type);
        var edges = dataset.PoseEdges.Concat(ties[VertexType.Pose].Select(EdgeTo));
        var sightings = dataset.Sightings.Concat(ties[VertexType.Landmark].Select(SightingOf));
        var poses = guess.Poses.Add(world);
        var parts = dataset.Graph.Parts;
        return (Dataset)dataset.Graph.With(parts with
        {
            PoseIds = parts.PoseIds.Add(default),
            PoseEdges = [.. edges.Select(edge => Completed(edge, poses[edge.From].Between(poses[edge.To])))],
            Sightings = [.. sightings.Select(Completed)],
            Others = [],
            FixedPoses = [(index, world), .. parts.FixedPoses],
            GaugeHolds = [],
            IsPlain = true,
        });

        PoseEdge EdgeTo(WorldTie<Pose2> tie)
        {
            var onOwnAxes = tie.Information.As3x3.Rotated(tie.Value.Rotation.Inverse);
            return new(index, tie.Vertex.Index, world.Between(tie.Value), onOwnAxes);
        }

        Sighting SightingOf(WorldTie<Pose2> tie)
        {
            var seen = new RelativePosition(world.ToLocal(tie.Value.Position), tie.Information.As2x2);
            return new(index, tie.Vertex.Index, seen);
        }
    }

    /// <summary>The edge with invertible information. A part that it says nothing of is taken from the guess.</summary>
    public static PoseEdge Completed(PoseEdge edge, Pose2 guess)
    {
        var (motion, information) = (edge.Motion, edge.Information);
        if (information.HasFullRank)
        {
            return edge;
        }

        if (information.TT == 0)
        {
            // The information is on the axes of the measured heading, so it turns with it.
            information = information.Rotated(motion.Rotation * guess.Rotation.Inverse);
            motion = motion with { Theta = guess.Theta };
        }

        var onDiagonal = Regularisation * (information.Position.Trace + information.TT);
        return edge with
        {
            Motion = information.Position.Trace == 0 ? new(guess.Position, motion.Theta) : motion,
            Information = information.Plus(onDiagonal),
        };
    }

    public static Sighting Completed(Sighting sighting)
    {
        if (sighting.IsRangeBearing || sighting.Cartesian.Information.HasFullRank)
        {
            return sighting;
        }

        var information = sighting.Cartesian.Information;
        var onDiagonal = Regularisation * information.Trace;
        return sighting.With(information.Plus(Symmetric2x2.Diagonal(onDiagonal, onDiagonal)));
    }
}
