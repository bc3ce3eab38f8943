using BenchmarkDotNet.Attributes;
using CSparse;
using CSparse.Storage;
using SlamBench.Grid;
using SlamBench.LmGraphSlam;
using SlamBench.RfmSlam;
using SlamBench.Solvers;
using SlamBench.Sparse;

namespace SlamBench.Benchmarks;

/// <summary>Each stage of a solve on its own, with the stages before it done once.</summary>
public class StageBenchmarks
{
    private static readonly RfmOptions Options = new();

    private readonly Dataset dataset = Workloads.Dataset;
    private RelativeFeatures features;
    private RelativeRotations rotations = null!;
    private JointPattern pattern = null!;
    private OptimizedHeadings headings;
    private GraphProblem smooth = null!, rangeBearing = null!;
    private GraphState state;
    private Buffer<int> order;
    private Buffer<double> step;
    private SparseCholesky cholesky = null!;
    private CompressedColumnStorage<double> scalarMatrix = null!;
    private int[] scalarOrder = [];

    /// <summary>The scope stays open, so that what is prepared here outlives the call.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        _ = Workspace.Open();
        features = new(dataset);
        rotations = new(dataset, features, Options.MaxEdgesPerPose);
        pattern = new(dataset, features, new(dataset, rotations.Edges));
        headings = HeadingOptimizer.Optimize(rotations, pattern, Options.Weight);
        var estimate = SolverCatalog.Create("rfm-refined").Solve(dataset).Estimate!;
        state = GraphState.At(dataset, estimate);
        var refiner = new Refiner(dataset);
        refiner.FactorizeAt(estimate);
        (smooth, cholesky, rangeBearing) = (refiner.Problem, refiner.Cholesky, new(dataset, SightingResidual.RangeBearing));
        order = MeasurementOrder.Of(dataset.Topology, cholesky.Structure.Graph);
        step = Workspace.Take<double>(smooth.Equations.RightSide.Length);
        scalarMatrix = ToScalars(smooth.Equations.Matrix);
        scalarOrder = CSparse.Ordering.AMD.Generate(scalarMatrix, ColumnOrdering.MinimumDegreeAtPlusA)[..scalarMatrix.ColumnCount];
    }

    [Benchmark]
    public bool Parsing() => Workloads.Parse().PoseCount == dataset.PoseCount;

    [Benchmark]
    public void RelativeFeatures()
    {
        using var scope = Workspace.Open();
        _ = new RelativeFeatures(dataset);
    }

    /// <summary>The landmark-to-poses index, through which edges are found.</summary>
    [Benchmark]
    public void EdgeIndex()
    {
        using var scope = Workspace.Open();
        _ = new ObserverIndex(features, dataset.LandmarkCount, rotations.ChainedHeadings, Options.MaxEdgesPerPose);
    }

    /// <summary>All of step 2. Edges are fitted as they are found, so this includes the index.</summary>
    [Benchmark]
    public void EdgesAndRotationFits()
    {
        using var scope = Workspace.Open();
        _ = new RelativeRotations(dataset, features, Options.MaxEdgesPerPose);
    }

    [Benchmark]
    public void JointPatternAndOrdering()
    {
        using var scope = Workspace.Open();
        _ = new JointPattern(dataset, features, new(dataset, rotations.Edges));
    }

    [Benchmark]
    public void HeadingOptimisation()
    {
        using var scope = Workspace.Open();
        HeadingOptimizer.Optimize(rotations, pattern, Options.Weight);
    }

    [Benchmark]
    public void JointSolve()
    {
        using var scope = Workspace.Open();
        new JointEstimator(dataset, features, rotations.Edges, pattern).Solve(headings);
    }

    [Benchmark]
    public void Ordering()
    {
        using var scope = Workspace.Open();
        MeasurementOrder.Of(dataset.Topology, cholesky.Structure.Graph);
    }

    [Benchmark]
    public void Analysis()
    {
        using var scope = Workspace.Open();
        _ = new SymbolicFactor(cholesky.Structure.Graph, order);
    }

    [Benchmark]
    public double Cost() => smooth.CostAt(state);

    [Benchmark]
    public void LinearisationSmooth() => smooth.Linearize(state);

    [Benchmark]
    public void LinearisationRangeBearing() => rangeBearing.Linearize(state);

    [Benchmark]
    public bool Factorisation() => cholesky.Factorize();

    /// <summary>CSparse is given its order, but cannot keep its analysis; compare with Analysis plus Factorisation.</summary>
    [Benchmark]
    public int CSparseAnalysisAndFactorisation() => CSparse.Double.Factorization.SparseCholesky.Create(scalarMatrix, scalarOrder).NonZerosCount;

    [Benchmark]
    public void Substitution() => cholesky.Solve(smooth.Equations.RightSide, step);

    [Benchmark]
    public void SelectedInversion()
    {
        using var scope = Workspace.Open();
        SelectedInverse.Of(cholesky);
    }

    private static CompressedColumnStorage<double> ToScalars(BlockMatrix matrix)
    {
        var graph = matrix.Graph;
        var entries = new CoordinateStorage<double>(graph.UnknownCount, graph.UnknownCount, matrix.Entries.Length);
        for (var block = 0; block < graph.BlockCount; block++)
        {
            Add(block, block, (i, j) => graph.IsHeld[block] ? (i == j ? 1 : 0) : matrix.Diagonal(block)[Math.Max(i, j), Math.Min(i, j)]);
        }

        for (var link = 0; link < graph.Links.Length; link++)
        {
            if (graph.Links[link] is var (a, b) && !graph.IsHeld[a] && !graph.IsHeld[b])
            {
                Add(a, b, (i, j) => matrix.Link(link)[i, j]);
                Add(b, a, (i, j) => matrix.Link(link)[j, i]);
            }
        }

        return CSparse.Double.SparseMatrix.OfIndexed(entries);

        void Add(int rows, int columns, Func<int, int, double> entry)
        {
            for (var i = 0; i < graph.SizeOf(rows) * graph.SizeOf(columns); i++)
            {
                var (row, column) = Math.DivRem(i, graph.SizeOf(columns));
                entries.At(graph.OffsetOf(rows) + row, graph.OffsetOf(columns) + column, entry(row, column));
            }
        }
    }
}
