using System.Runtime.CompilerServices;

namespace SlamBench.RfmSlam;

/// <summary>
/// The links of one translation measurement: from the observer's position and from its heading, each to what it sees.
/// </summary>
internal readonly record struct TranslationLinks(int FromPosition, int FromHeading);

/// <summary>
/// The sparsity of the joint linear system. Its blocks are the pose positions, the landmarks, and the headings.
/// Headings are apart from positions because Ω_θ couples them far more widely.
/// </summary>
internal sealed class JointPattern
{
    private readonly int poseCount;

    public JointPattern(Dataset dataset, in RelativeFeatures features, OrientationPattern headings)
    {
        poseCount = dataset.PoseCount;
        Headings = headings;
        FirstHeading = poseCount + dataset.LandmarkCount;
        Translations = Workspace.Take<TranslationLinks>(dataset.PoseEdges.Length + features.All.Length);
        Graph = new(FirstHeading + headings.BlockCount, headings.LinkCount + poseCount + 2L * Translations.Length);
        Graph.AddBlocks(FirstHeading, 2);
        Graph.HoldFixedVertices(dataset.Topology);
        headings.AddTo(Graph, FirstHeading);

        // By position block: the latest link to it from a heading block, which the next pose of that block can share.
        var latest = Workspace.Filled(FirstHeading, -1);
        for (var pose = 0; pose < poseCount; pose++)
        {
            latest[pose] = Graph.AddLink(HeadingBlock(pose), pose);
        }

        var row = 0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            Translations[row++] = LinkTranslation(edge.From, edge.To, latest);
        }

        foreach (ref readonly var feature in features.All)
        {
            Translations[row++] = LinkTranslation(feature.Pose, Landmark(feature.Landmark), latest);
        }

        Order = MeasurementOrder.Of(dataset.Topology, Graph);
    }

    public BlockGraph Graph { get; }

    public Buffer<int> Order { get; }

    public OrientationPattern Headings { get; }

    public int FirstHeading { get; }

    /// <summary>For the pose edges and then the features.</summary>
    public Buffer<TranslationLinks> Translations { get; }

    public int Landmark(int landmark) => poseCount + landmark;

    public int HeadingBlock(int pose) => FirstHeading + Headings.BlockOf(pose);

    /// <summary>The link from a pose's heading to its own position.</summary>
    public int OwnLink(int pose) => Headings.LinkCount + pose;

    /// <summary>
    /// The heading blocks in the order of their elimination here, which serves the orientation graph as well.
    /// </summary>
    public Buffer<int> HeadingOrder()
    {
        var order = Workspace.Take<int>(Headings.BlockCount);
        var count = 0;
        foreach (var block in Order)
        {
            if (block >= FirstHeading)
            {
                order[count++] = block - FirstHeading;
            }
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TranslationLinks LinkTranslation(int pose, int target, Buffer<int> latest)
    {
        if (latest[target] < 0 || Graph.Links[latest[target]].A != HeadingBlock(pose))
        {
            latest[target] = Graph.AddLink(HeadingBlock(pose), target);
        }

        return new(Graph.AddLink(pose, target), latest[target]);
    }
}
