namespace SlamBench.Model;

/// <summary>The normal equations of a few unknowns, summed from measurements.</summary>
internal sealed class SmallLeastSquares(int size)
{
    /// <summary>Relative to the trace. It keeps a step finite where the measurements leave something free.</summary>
    private const double LeastDamping = 1e-13;

    private readonly double[] rightSide = new double[size];

    public SymmetricMatrix Information { get; } = new(size);

    public double Cost { get; private set; }

    /// <summary>Adds a measurement whose unknowns here are those of one of its vertices.</summary>
    public void Add<TPose, TPoint>(Measurement measurement, VertexValues<TPose, TPoint> at, int vertex)
        where TPose : struct
        where TPoint : struct
    {
        var residual = new Residual(stackalloc double[Residual.Capacity]);
        MeasurementKind<TPose, TPoint>.Of(measurement).Evaluate(measurement, at, residual);
        Span<double> jacobian = stackalloc double[measurement.Kind.Size * size];
        for (var entry = 0; entry < jacobian.Length; entry++)
        {
            jacobian[entry] = residual.Derivative(entry / size, vertex, entry % size);
        }

        Add(measurement.Weight, residual.Error, jacobian);
    }

    /// <param name="weight">Of the error.</param>
    /// <param name="error">At least as long as the weight.</param>
    /// <param name="jacobian">Row by row.</param>
    public void Add(SymmetricMatrix weight, ReadOnlySpan<double> error, ReadOnlySpan<double> jacobian)
    {
        Cost += weight.Quadratic(error);
        for (var row = 0; row < weight.Size; row++)
        {
            var pull = weight.RowTimes(row, error);
            for (var i = 0; i < size; i++)
            {
                var derivative = jacobian[row * size + i];
                rightSide[i] -= derivative * pull;
                for (var column = 0; derivative != 0 && column < weight.Size; column++)
                {
                    var weighted = derivative * weight[row, column];
                    for (var j = i; weighted != 0 && j < size; j++)
                    {
                        Information[i, j] += weighted * jacobian[column * size + j];
                    }
                }
            }
        }
    }

    /// <summary>Marquardt's step, with that share of the diagonal added; null if there is no information.</summary>
    public double[]? Step(double damping)
    {
        var damped = Information.Scaled(1);
        var least = LeastDamping * Information.TraceOf(0, size);
        for (var i = 0; i < size; i++)
        {
            damped[i, i] += damping * Information[i, i] + least;
        }

        double[] step = [.. rightSide];
        return damped.TrySolve(step) ? step : null;
    }
}
