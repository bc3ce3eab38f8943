using System.Runtime.CompilerServices;

namespace SlamBench.RfmSlam;

/// <summary>
/// The paper's J = −Σ κ tr(Cpᵀ Ĉqp Cq) on SO(2)ⁿ. Up to a constant and a factor it is Σ κ (1 − cos e) over the
/// edges' angle errors e, with gradient κ sin e and, as Hessian, the graph Laplacian weighted by κ cos e.
/// </summary>
internal readonly struct OrientationCost
{
    private readonly Buffer<OrientationEdge> edges;
    private readonly Buffer<double> curvatures;

    public OrientationCost(Buffer<OrientationEdge> edges, RotationWeight weight)
    {
        this.edges = edges;
        curvatures = Workspace.Take<double>(edges.Length);
        Weights = Workspace.Take<double>(edges.Length);
        for (var e = 0; e < edges.Length; e++)
        {
            Weights[e] = 1 / (weight == RotationWeight.InverseDeviation ? Math.Sqrt(edges[e].Variance) : edges[e].Variance);
        }
    }

    /// <summary>κ, by edge.</summary>
    public Buffer<double> Weights { get; }

    /// <summary>Returns the cost, writes the negative gradient, and sets the point at which <see cref="HessianTimes"/> works.</summary>
    public double Evaluate(Buffer<Rotation2> headings, Buffer<double> descent)
    {
        descent.Span.Clear();
        var sum = 0.0;
        for (var e = 0; e < edges.Length; e++)
        {
            ref readonly var edge = ref edges[e];
            var error = Error(edge, headings);
            var weight = Weights[e];

            // Half the squared chord is 1 − cos e without its cancellation.
            sum += weight * (error.Direction - new Point2(1, 0)).LengthSquared;
            descent[edge.From] += weight * error.Sin;
            descent[edge.To] -= weight * error.Sin;
            curvatures[e] = weight * error.Cos;
        }

        return sum / 2;
    }

    public void HessianTimes(Buffer<double> vector, Buffer<double> product)
    {
        product.Span.Clear();
        for (var e = 0; e < edges.Length; e++)
        {
            int from = edges[e].From, to = edges[e].To;
            var flow = curvatures[e] * (vector[to] - vector[from]);
            product[from] -= flow;
            product[to] += flow;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rotation2 Error(in OrientationEdge edge, Buffer<Rotation2> headings) => (headings[edge.From] * edge.Turn).Inverse * headings[edge.To];
}
