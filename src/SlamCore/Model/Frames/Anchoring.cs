namespace SlamBench.Model;

/// <summary>
/// Lets a method in space that needs a fixed pose in every piece work on any graph. A piece that has none is solved on
/// its own axes, and then moved rigidly onto whatever ties it to the world.
/// </summary>
internal sealed class Anchoring
{
    private readonly Dataset3 dataset;
    private readonly Pieces? pieces;
    private readonly int[] floating = [];

    public Anchoring(Dataset3 dataset)
    {
        this.dataset = Anchored = dataset;
        if (dataset.Graph.IsPlain)
        {
            return;
        }

        pieces = new(dataset.Topology);
        var anchoredPieces = dataset.FixedPoses.Select(pose => pieces.OfPose(pose.Index));
        floating = [.. Enumerable.Range(0, pieces.Count).Except(anchoredPieces)];
        if (floating.Length > 0 || !dataset.Graph.OthersAndHolds.IsEmpty)
        {
            var parts = dataset.Graph.Parts;
            var anchors = floating.Select(piece => (pieces.FirstPoses[piece], Pose3.Identity));
            var stillFixed = parts.FixedLandmarks.Where(held => !floating.Contains(pieces.OfLandmark(held.Index)));
            Anchored = (Dataset3)dataset.Graph.With(parts with
            {
                Others = [],
                Planes = [],
                FixedPoses = [.. parts.FixedPoses, .. anchors],
                FixedLandmarks = [.. stillFixed],
                GaugeHolds = [],
            });
        }
    }

    /// <summary>
    /// The pose edges and sightings, with a fixed pose in every piece. It is the dataset itself if that is all it has.
    /// </summary>
    public Dataset3 Anchored { get; }

    /// <summary>
    /// Takes an estimate of <see cref="Anchored"/> into the world's frame, with the fixed vertices at their values.
    /// </summary>
    public Estimate3 InWorld(Estimate3 anchored)
    {
        var moved = floating.Length > 0 ? FrameFit.Apply(Motions(anchored), pieces!, anchored) : anchored;
        Pose3[] poses = [.. moved.Poses];
        Point3[] landmarks = [.. moved.Landmarks];
        dataset.Pin(poses, landmarks);
        return new(dataset, poses, landmarks);
    }

    private Dictionary<int, Pose3> Motions(IEstimate found)
    {
        var matches = dataset.Graph.Ties.ToLookup(
            tie => pieces!.Of(tie.Vertex),
            tie => PoseMatch.Of(Space.Spatial, found.ValueOf(tie.Vertex), tie.Value, tie.Information));
        var holds = dataset.Graph.Held.Where(held => held.Directions is not null).ToDictionary(
            held => pieces!.Of(held.Vertex),
            held => ((Pose3, Pose3)?)(found.ValueOf(held.Vertex), held.Value));
        return floating.ToDictionary(
            piece => piece,
            piece => FrameFit.Of([.. matches[piece]], holds.GetValueOrDefault(piece)));
    }
}
