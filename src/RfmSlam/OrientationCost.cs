namespace SlamBench.RfmSlam;

/// <summary>
/// The paper's J = −Σ κ tr(Cpᵀ Ĉqp Cq) on SO(2)ⁿ. Up to a constant and a factor it is Σ κ (1 − cos e) over the
/// edges' angle errors e, with gradient κ sin e and, as Hessian, the graph Laplacian weighted by κ cos e.
/// </summary>
internal readonly struct OrientationCost
{
    private readonly Buffer<OrientationEdge> edges;
    private readonly Buffer<(int From, int To, double Weight)> curvatures;

    public OrientationCost(Buffer<OrientationEdge> edges, RotationWeight weight)
    {
        this.edges = edges;
        curvatures = Workspace.Take<(int, int, double)>(edges.Length);
        Weights = Workspace.Take<double>(edges.Length);
        for (var e = 0; e < edges.Length; e++)
        {
            var variance = edges[e].Variance;
            Weights[e] = 1 / (weight == RotationWeight.InverseDeviation ? Math.Sqrt(variance) : variance);
        }
    }

    /// <summary>κ, by edge.</summary>
    public Buffer<double> Weights { get; }

    /// <summary>
    /// Returns the cost, writes the negative gradient, and sets the point at which <see cref="HessianTimes"/> works.
    /// </summary>
    public double Evaluate(Buffer<Rotation2> headings, Buffer<double> descent)
    {
        descent.Span.Clear();
        var list = edges;
        var weights = Weights;
        var hessian = curvatures;
        var sum = 0.0;

        // Edges come in runs with one To, whose share is summed in a register.
        for (var e = 0; e < list.Length;)
        {
            var to = list[e].To;
            var pull = 0.0;
            for (var heading = headings[to]; e < list.Length && list[e].To == to; e++)
            {
                ref readonly var edge = ref list[e];
                var error = (headings[edge.From] * edge.Turn).Inverse * heading;
                var weight = weights[e];

                // Half the squared chord is 1 − cos e without its cancellation.
                sum += weight * (error.Direction - new Point2(1, 0)).LengthSquared;
                descent[edge.From] += weight * error.Sin;
                pull += weight * error.Sin;
                hessian[e] = (edge.From, to, weight * error.Cos);
            }

            descent[to] -= pull;
        }

        return sum / 2;
    }

    public void HessianTimes(Buffer<double> vector, Buffer<double> product)
    {
        product.Span.Clear();
        var hessian = curvatures;
        for (var e = 0; e < hessian.Length;)
        {
            var to = hessian[e].To;
            var inflow = 0.0;
            for (var value = vector[to]; e < hessian.Length && hessian[e].To == to; e++)
            {
                var flow = hessian[e].Weight * (value - vector[hessian[e].From]);
                product[hessian[e].From] -= flow;
                inflow += flow;
            }

            product[to] += inflow;
        }
    }
}
