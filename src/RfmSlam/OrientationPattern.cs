namespace SlamBench.RfmSlam;

/// <summary>
/// The sparsity of the orientation graph's Laplacian, which is both the preconditioner of step 3 and Ω_θ in step 4.
/// Where landmarks tie each pose to many others, successive headings have nearly the same neighbours, and four of
/// them make one block: that shrinks the graph to be analysed tenfold.
/// </summary>
internal sealed class OrientationPattern
{
    private const int WithinBlock = -1;

    /// <summary>
    /// A link between blocks of four has room for sixteen edges. With fewer than this, blocks would be mostly zeros.
    /// </summary>
    private const long LeastEdgesPerLink = 6;

    private readonly Dataset dataset;
    private readonly Buffer<OrientationEdge> edges;
    private readonly Buffer<int> linkOf;

    /// <summary>The base-two logarithm of the headings in a block.</summary>
    private readonly int shift = 2;
    private Buffer<Link> links;

    public OrientationPattern(Dataset dataset, Buffer<OrientationEdge> edges)
    {
        this.dataset = dataset;
        this.edges = edges;
        linkOf = Workspace.Take<int>(edges.Length);
        var room = Workspace.Take<Link>(edges.Length);
        FindLinks(room);
        if (links.Length * LeastEdgesPerLink > edges.Length)
        {
            shift = 0;
            FindLinks(room);
        }
    }

    public int BlockCount => BlockOf(dataset.PoseCount - 1) + 1;

    public int LinkCount => links.Length;

    public int BlockOf(int pose) => pose >> shift;

    public int PlaceInBlock(int pose) => pose & ((1 << shift) - 1);

    /// <summary>
    /// Adds the heading blocks to a graph that already has <paramref name="firstBlock"/> blocks, and their links.
    /// </summary>
    public void AddTo(BlockGraph graph, int firstBlock)
    {
        graph.AddBlocks(BlockCount - 1, 1 << shift);
        graph.AddBlocks(1, PlaceInBlock(dataset.PoseCount - 1) + 1);
        foreach (var (a, b) in links)
        {
            graph.AddLink(firstBlock + a, firstBlock + b);
        }
    }

    /// <summary>The weighted Laplacian as a matrix of its own.</summary>
    public BlockMatrix Laplacian(Buffer<double> weights)
    {
        var graph = new BlockGraph(BlockCount, LinkCount);
        AddTo(graph, firstBlock: 0);
        var matrix = new BlockMatrix(graph);
        AddLaplacian(matrix, firstBlock: 0, weights);
        return matrix;
    }

    /// <summary>
    /// Adds Σ weight × (θ_To − θ_From)² and holds the fixed poses' headings. The links must be the matrix's first.
    /// </summary>
    public void AddLaplacian(in BlockMatrix matrix, int firstBlock, Buffer<double> weights)
    {
        using var scope = Workspace.Open();
        var degrees = Workspace.Zeroed<double>(dataset.PoseCount);
        for (var e = 0; e < edges.Length; e++)
        {
            var later = Math.Max(edges[e].From, edges[e].To);
            var earlier = Math.Min(edges[e].From, edges[e].To);
            var block = linkOf[e] == WithinBlock
                ? matrix.Diagonal(firstBlock + BlockOf(later))
                : matrix.Link(linkOf[e]);
            block[PlaceInBlock(later), PlaceInBlock(earlier)] -= weights[e];
            degrees[later] += weights[e];
            degrees[earlier] += weights[e];
        }

        for (var pose = 0; pose < degrees.Length; pose++)
        {
            matrix.Diagonal(firstBlock + BlockOf(pose))[PlaceInBlock(pose), PlaceInBlock(pose)] += degrees[pose];
        }

        foreach (var (pose, _) in dataset.FixedPoses)
        {
            matrix.Hold(firstBlock + BlockOf(pose), PlaceInBlock(pose));
        }
    }

    /// <summary>
    /// Edges come ordered by their later pose, so one that repeats a link repeats the earlier block's latest.
    /// </summary>
    private void FindLinks(Buffer<Link> room)
    {
        var latest = Workspace.Filled(BlockCount, -1);
        var count = 0;
        for (var e = 0; e < edges.Length; e++)
        {
            var later = BlockOf(Math.Max(edges[e].From, edges[e].To));
            var earlier = BlockOf(Math.Min(edges[e].From, edges[e].To));
            if (later != earlier && (latest[earlier] < 0 || room[latest[earlier]].A != later))
            {
                latest[earlier] = count;
                room[count++] = new(later, earlier);
            }

            linkOf[e] = later == earlier ? WithinBlock : latest[earlier];
        }

        links = room.Slice(0, count);
    }
}
