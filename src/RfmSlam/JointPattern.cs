namespace SlamBench.RfmSlam;

/// <summary>
/// The sparsity of the joint linear system. Its blocks are the pose positions, the landmarks, and the headings.
/// Headings are blocks of their own because Ω_θ couples them far more widely than the positions.
/// </summary>
internal sealed class JointPattern
{
    private const int LargestGroup = 8;

    private readonly int poseCount;
    private readonly int firstHeading;
    private readonly int firstOrientationLink;

    public JointPattern(Dataset dataset, in RelativeFeatures features, Buffer<OrientationEdge> orientations)
    {
        poseCount = dataset.PoseCount;
        firstHeading = poseCount + dataset.LandmarkCount;
        firstOrientationLink = TranslationLink(dataset.PoseEdges.Length + features.All.Length);
        Graph = new(firstHeading + poseCount, firstOrientationLink + orientations.Length);
        Graph.AddBlocks(firstHeading, 2);
        Graph.AddBlocks(poseCount, 1);
        Graph.HoldFixedVertices(dataset);
        for (var pose = 0; pose < poseCount; pose++)
        {
            Graph.IsHeld[Heading(pose)] = Graph.IsHeld[pose];
            Graph.AddLink(Heading(pose), pose);
        }

        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            Graph.AddLink(edge.From, edge.To);
            Graph.AddLink(Heading(edge.From), edge.To);
        }

        foreach (ref readonly var feature in features.All)
        {
            Graph.AddLink(feature.Pose, Landmark(feature.Landmark));
            Graph.AddLink(Heading(feature.Pose), Landmark(feature.Landmark));
        }

        foreach (ref readonly var edge in orientations)
        {
            Graph.AddLink(Heading(edge.From), Heading(edge.To));
        }

        Order = OrderInGroups(Math.Clamp((orientations.Length - dataset.PoseEdges.Length) / poseCount / 2, 1, LargestGroup));
    }

    public BlockGraph Graph { get; }

    public Buffer<int> Order { get; }

    public int Landmark(int landmark) => poseCount + landmark;

    public int Heading(int pose) => firstHeading + pose;

    /// <summary>The link from a pose's heading to its own position.</summary>
    public static int OwnLink(int pose) => pose;

    /// <summary>For pose edges and then features: the link between the two positions. The next link is from the observer's heading.</summary>
    public int TranslationLink(int row) => poseCount + 2 * row;

    public int OrientationLink(int edge) => firstOrientationLink + edge;

    /// <summary>The poses in the order in which their headings are eliminated, which serves the orientation graph as well.</summary>
    public Buffer<int> HeadingOrder()
    {
        var order = Workspace.Take<int>(poseCount);
        var count = 0;
        foreach (var block in Order)
        {
            if (block >= firstHeading)
            {
                order[count++] = block - firstHeading;
            }
        }

        return order;
    }

    /// <summary>Successive poses that see the same landmarks have nearly the same neighbours, so they are ordered as one.</summary>
    private Buffer<int> OrderInGroups(int posesPerGroup)
    {
        int poseGroups = (poseCount + posesPerGroup - 1) / posesPerGroup, landmarkCount = firstHeading - poseCount;
        var groupOf = Workspace.Take<int>(Graph.BlockCount);
        for (var pose = 0; pose < poseCount; pose++)
        {
            groupOf[pose] = pose / posesPerGroup;
            groupOf[Heading(pose)] = poseGroups + landmarkCount + groupOf[pose];
        }

        for (var landmark = 0; landmark < landmarkCount; landmark++)
        {
            groupOf[Landmark(landmark)] = poseGroups + landmark;
        }

        return MinimumDegree.Order(Graph, groupOf, 2 * poseGroups + landmarkCount);
    }
}
