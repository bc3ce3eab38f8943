using System.Numerics;

namespace SlamBench.Certificates;

/// <summary>
/// Proves that no estimate of a graph has less than some chi2, by one Cholesky factorisation of a
/// <see cref="LowerCost{T}"/>. See docs/certificate.md. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed class LowerBound
{
    /// <summary>
    /// The share of chi2 that is given up for a little curvature on every rotation. Without it, S would be singular
    /// wherever the measurements leave a turn or a mirror image free.
    /// </summary>
    private const double CurvatureShare = 1e-5;

    /// <summary>An entry of S is off by so many roundings of its vertex's load for each term, and 8 more.</summary>
    private const int RoundingsPerTerm = 8;

    /// <summary>Far more than rounding can take off gᵀS⁻¹g.</summary>
    private const double DescentMargin = 1.001;

    private const int PoseUnknowns = 4;

    private readonly FactorGraph graph;
    private readonly BlockMatrix matrix;
    private readonly Buffer<int> order;
    private readonly SparseCholesky cholesky;
    private readonly Buffer<double> factorRounding;

    /// <param name="graph">The measurements.</param>
    /// <param name="knownOrder">A fill-reducing order of its vertices, if one is at hand.</param>
    public LowerBound(FactorGraph graph, Buffer<int>? knownOrder = null)
    {
        this.graph = graph;
        var pattern = PatternOf(graph);
        matrix = new(pattern);
        order = knownOrder ?? MeasurementOrder.Quick(graph.Topology, pattern);
        cholesky = new(matrix, order);
        factorRounding = FactorRounding.Multiples(cholesky.Structure);
    }

    /// <summary>Whether doubles have failed to decide some bound.</summary>
    public bool HasNeededMoreDigits { get; private set; }

    /// <summary>
    /// The largest factor that is made again in twice the precision, which takes many times the time and memory.
    /// </summary>
    public long MostPreciseEntries { get; init; } = 1 << 25;

    /// <summary>Whether doubles have failed to decide, and the factor is too large for more digits.</summary>
    public bool LacksDigits => HasNeededMoreDigits && cholesky.Structure.EntryCount > MostPreciseEntries;

    /// <summary>The unknowns of a point, and the rest of a pose's four.</summary>
    private int PositionUnknowns => graph.IsSpatial ? 1 : 2;

    private int RotationUnknowns => PoseUnknowns - PositionUnknowns;

    public static bool Takes(Measurement measurement) => measurement.Kind.IsEdgeFromWorld(measurement);

    public static bool TakesAllOf(FactorGraph graph) => graph.Others.All(Takes);

    /// <summary>The graph's own pattern, with its fixed vertices struck out.</summary>
    public static BlockGraph PatternOf(FactorGraph graph)
    {
        var pattern = BlockGraph.OfMeasurements(graph.Topology, PoseUnknowns, landmarkSize: graph.IsSpatial ? 1 : 2);
        pattern.HoldFixedVertices(graph.Topology);
        return pattern;
    }

    /// <param name="graph">The measurements.</param>
    /// <param name="estimate">In the graph's order, with its fixed vertices in place.</param>
    /// <param name="pattern">See <see cref="PatternOf"/>.</param>
    /// <param name="entries">Zero.</param>
    public static LowerCost<T> CostAt<T>(FactorGraph graph, IEstimate estimate, BlockGraph pattern, Buffer<T> entries)
        where T : unmanaged,
            IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T> =>
        graph.Face is Dataset3 spatial
            ? new SpatialLowerCost<T>(spatial, ((Estimate3)estimate).Normalised(), pattern, entries)
            : new PlanarLowerCost<T>((Dataset)graph, (Estimate)estimate, pattern, entries);

    /// <summary>The bound that comes of an estimate; null if that proves nothing.</summary>
    /// <param name="estimate">In the graph's order. The nearer it is to a minimum, the better.</param>
    public double? At(IEstimate estimate)
    {
        using var scope = Workspace.Open();
        var pinned = graph.Pinned(estimate);
        matrix.Clear();
        var cost = CostAt(graph, pinned, matrix.Graph, matrix.Entries);
        var margins = Stiffen(cost, DiagonalOf(cost));
        Shift(cost, margins, -Rounding.Unit);
        if (cholesky.Factorize())
        {
            return Conclude(cost, cholesky.InverseQuadratic);
        }

        // If S has no factor even with rounding in its favour, more digits would not find one.
        Shift(cost, margins, 2 * Rounding.Unit);
        return cholesky.Factorize() ? InTwiceThePrecision(pinned, DiagonalOf(cost)) : null;
    }

    /// <summary>
    /// Where the proof fails in the plane: each heading's part of the direction in which S curves down most, the
    /// longest of length 1. It comes of inverse iteration, with a shift that just makes S definite; null if none does.
    /// </summary>
    public Point2[]? NegativeCurvature(Estimate estimate)
    {
        const int MostShifts = 30, Sweeps = 20, Growth = 3;
        using var scope = Workspace.Open();
        matrix.Clear();
        var cost = CostAt(graph, estimate, matrix.Graph, matrix.Entries);
        Stiffen(cost, DiagonalOf(cost));
        var vector = Workspace.Zeroed<double>(matrix.Graph.UnknownCount);
        var direction = estimate.Poses.Select((_, i) => Rotation2.FromAngle((double)i * i).Direction).ToArray();
        Write(_ => new(1, 1));

        var (shift, isDefinite) = (10 * CurvatureShare * cost.Constant / graph.PoseCount, false);
        for (var tries = 0; tries < MostShifts && !isDefinite; tries++, shift *= Growth)
        {
            Shift(cost, vector, shift);
            isDefinite = cholesky.Factorize();
        }

        for (var sweep = 0; sweep < Sweeps && isDefinite; sweep++)
        {
            Write(pose => direction[pose]);
            cholesky.Solve(vector, vector);
            var solved = direction.Select((_, pose) => vector.Three(PoseUnknowns * pose).XY).ToArray();
            var longest = solved.Max(part => part.Length);
            direction = Array.ConvertAll(solved, part => 1 / longest * part);
        }

        return isDefinite ? direction : null;

        void Write(Func<int, Point2> ofHeading)
        {
            vector.Span.Clear();
            for (var pose = 0; pose < graph.PoseCount; pose++)
            {
                vector.Three(PoseUnknowns * pose) = Point3.Of(ofHeading(pose));
            }
        }
    }

    private double? InTwiceThePrecision(IEstimate estimate, Buffer<double> diagonal)
    {
        HasNeededMoreDigits = true;
        if (LacksDigits)
        {
            return null;
        }

        var entries = Workspace.Zeroed<DoubleDouble>(matrix.Graph.EntryCount);
        var cost = CostAt(graph, estimate, matrix.Graph, entries);
        Shift(cost, Stiffen(cost, diagonal), -Rounding.PreciseUnit);
        var factor = new PreciseFactor(matrix.Graph, order);
        factor.Add(entries);
        return factor.Factorize(leastPivot: 0) ? Conclude(cost, factor.InverseQuadratic) : null;
    }

    private static Buffer<double> DiagonalOf(LowerCost<double> cost)
    {
        var pattern = cost.Pattern;
        var diagonal = Workspace.Take<double>(pattern.UnknownCount);
        for (var block = 0; block < pattern.BlockCount; block++)
        {
            for (var i = 0; i < pattern.SizeOf(block); i++)
            {
                diagonal[pattern.OffsetOf(block) + i] = Math.Abs(cost.Diagonal(block, i, i));
            }
        }

        return diagonal;
    }

    /// <summary>
    /// Adds the curvature of the rotations, and a weight on one position of each piece that could slide at no cost.
    /// Returns, for each unknown, how many units of rounding could be in its row.
    /// </summary>
    private Buffer<double> Stiffen<T>(LowerCost<T> cost, Buffer<double> diagonal)
        where T : unmanaged,
            IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T>
    {
        var pattern = cost.Pattern;
        var margins = Workspace.Take<double>(pattern.UnknownCount);
        var slides = SlidingPieces.FirstVertices(graph);

        // The most that a rotation can differ from another, squared.
        var farthest = graph.IsSpatial ? 8 : 4;
        var curvature = CurvatureShare * Math.Max(cost.Constant, 0) / (farthest * graph.PoseCount);
        for (var block = 0; block < pattern.BlockCount; block++)
        {
            var load = cost.Loads[block];
            var roundings = RoundingsPerTerm * (load.Terms + 8.0);
            for (var i = 0; i < pattern.SizeOf(block); i++)
            {
                var unknown = pattern.OffsetOf(block) + i;
                var isRotation = block < graph.PoseCount && i < RotationUnknowns;
                var added = isRotation ? curvature : slides[block] ? 1 + load.Position : 0;
                cost.Diagonal(block, i, i) += added;
                margins[unknown] = factorRounding[unknown] * (diagonal[unknown] + added)
                    + roundings * (isRotation ? load.Rotation : load.Position);
            }
        }

        return margins;
    }

    private static void Shift<T>(LowerCost<T> cost, Buffer<double> margins, double unit)
        where T : unmanaged,
            IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T>
    {
        var pattern = cost.Pattern;
        for (var block = 0; block < pattern.BlockCount; block++)
        {
            for (var i = 0; i < pattern.SizeOf(block); i++)
            {
                cost.Diagonal(block, i, i) += unit * margins[pattern.OffsetOf(block) + i];
            }
        }
    }

    private static double? Conclude<T>(LowerCost<T> cost, Func<Buffer<T>, double> inverseQuadratic)
        where T : unmanaged,
            IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T>
    {
        var descent = 0.0;
        for (var row = 0; row < cost.Rows; row++)
        {
            descent += inverseQuadratic(cost.Gradient(row));
        }

        var mostTerms = 0;
        foreach (var load in cost.Loads)
        {
            mostTerms = Math.Max(mostTerms, load.Terms);
        }

        var bound = cost.Constant - CurvatureShare * Math.Abs(cost.Constant) - DescentMargin * descent;
        var secure = cost.Rounding.Secure(bound, mostTerms);
        return secure is > 0 and < double.PositiveInfinity ? secure : null;
    }
}
