using System.Collections.Immutable;

namespace SlamBench.Optimization;

/// <summary>
/// The cost and the normal equations of every measurement that is neither a pose edge nor a sighting, and of the gauge
/// holds. Their links follow those of the pose edges and sightings.
/// </summary>
internal readonly struct OtherTerms<TPose, TPoint>(FactorGraph graph)
    where TPose : struct
    where TPoint : struct
{
    private readonly ImmutableArray<Measurement> all = graph.OthersAndHolds;

    public double CostAt(VertexValues<TPose, TPoint> at)
    {
        var sum = 0.0;
        foreach (var measurement in all)
        {
            sum += MeasurementKind<TPose, TPoint>.CostOf(measurement, at);
        }

        return sum;
    }

    /// <param name="at">Where to linearise.</param>
    /// <param name="matrix">JᵀWJ. Diagonal blocks are added to, and links are overwritten.</param>
    /// <param name="rightSide">−JᵀWr, which is added to.</param>
    public void Linearize(VertexValues<TPose, TPoint> at, BlockMatrix matrix, Buffer<double> rightSide)
    {
        if (all.IsEmpty)
        {
            return;
        }

        Span<double> storage = stackalloc double[Residual.Capacity];
        var nextLink = graph.Topology.EdgeAndSightingCount;
        foreach (var measurement in all)
        {
            storage.Clear();
            var residual = new Residual(storage);
            MeasurementKind<TPose, TPoint>.Of(measurement).Evaluate(measurement, at, residual);
            for (var vertex = 0; vertex < measurement.Vertices.Length; vertex++)
            {
                AddToVertex(measurement, residual, vertex, matrix, rightSide);
            }

            if (measurement.Vertices.Length > 1)
            {
                SetLink(measurement, residual, matrix.Link(nextLink));
                nextLink++;
            }
        }
    }

    /// <summary>One entry of JᵀWJ, between an unknown of one vertex and an unknown of the same or the other.</summary>
    private static double Product(
        SymmetricMatrix weight, Residual residual, (int Vertex, int Unknown) left, (int Vertex, int Unknown) right)
    {
        var sum = 0.0;
        for (var row = 0; row < weight.Size; row++)
        {
            var derivative = residual.Derivative(row, left.Vertex, left.Unknown);
            for (var column = 0; derivative != 0 && column < weight.Size; column++)
            {
                sum += derivative * weight[row, column] * residual.Derivative(column, right.Vertex, right.Unknown);
            }
        }

        return sum;
    }

    private void AddToVertex(
        Measurement measurement, Residual residual, int vertex, BlockMatrix matrix, Buffer<double> rightSide)
    {
        var weight = measurement.Weight;
        var block = graph.Topology.NumberOf(measurement.Vertices[vertex]);
        var diagonal = matrix.Diagonal(block);
        var size = matrix.Graph.SizeOf(block);
        for (var i = 0; i < size; i++)
        {
            var gradient = 0.0;
            for (var row = 0; row < weight.Size; row++)
            {
                gradient += residual.Derivative(row, vertex, i) * weight.RowTimes(row, residual.Error);
            }

            rightSide[matrix.Graph.OffsetOf(block) + i] -= gradient;
            for (var j = 0; j < size; j++)
            {
                diagonal[i, j] += Product(weight, residual, (vertex, i), (vertex, j));
            }
        }
    }

    private void SetLink(Measurement measurement, Residual residual, Block link)
    {
        for (var i = 0; i < graph.Space.SizeOf(measurement.Vertices[0].Type); i++)
        {
            for (var j = 0; j < graph.Space.SizeOf(measurement.Vertices[1].Type); j++)
            {
                link[i, j] = Product(measurement.Weight, residual, (0, i), (1, j));
            }
        }
    }
}
