using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

/// <summary>
/// The Gauss-Newton step that moves no unknown by more than its own small bound. It is found by Beck and Teboulle's
/// accelerated projected gradient (FISTA), which needs no factorisation.
/// </summary>
internal static class BoundedStep
{
    private const int MostIterations = 1000;

    /// <summary>Progress is checked after so many iterations.</summary>
    private const int IterationsPerCheck = 25;

    /// <summary>A gain between two checks below this share of the cost ends the search.</summary>
    private const double NegligibleGain = 1e-6;

    /// <param name="dataset">With nothing held.</param>
    /// <param name="estimate">Where the step starts.</param>
    /// <param name="bounds">
    /// By unknown: each pose's position and then its turn, and after the poses the landmarks.
    /// </param>
    public static IEstimate From(FactorGraph dataset, IEstimate estimate, double[] bounds)
    {
        using var scope = Workspace.Open();
        return dataset.Face is Dataset3 spatial
            ? From(new GraphProblem3(spatial), estimate, bounds)
            : From(new GraphProblem((Dataset)dataset, SightingResidual.Smooth), estimate, bounds);
    }

    private static IEstimate From<TState>(IGraphProblem<TState> problem, IEstimate estimate, double[] bounds)
        where TState : struct
    {
        var state = problem.StateAt(estimate);
        problem.Linearize(state);
        var entries = Entries(problem.Matrix);
        var leastGain = NegligibleGain * problem.CostAt(state);
        var step = Solve(entries, problem.RightSide, bounds, leastGain);
        problem.Move(state, state, Workspace.Copy<double>(step));
        return problem.EstimateOf(state);
    }

    private static double[] Solve(List<Entry> matrix, Buffer<double> rightSide, double[] bounds, double leastGain)
    {
        var curvatures = CurvatureBounds(matrix, bounds.Length);
        var step = new double[bounds.Length];
        var extrapolated = new double[bounds.Length];
        var product = new double[bounds.Length];
        var gain = 0.0;
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            Multiply(matrix, extrapolated, product);
            var momentum = (iteration - 1.0) / (iteration + 2.0);
            for (var i = 0; i < step.Length; i++)
            {
                var descent = curvatures[i] > 0 ? (rightSide[i] - product[i]) / curvatures[i] : 0;
                var next = Math.Clamp(extrapolated[i] + descent, -bounds[i], bounds[i]);
                extrapolated[i] = next + momentum * (next - step[i]);
                step[i] = next;
            }

            if (iteration % IterationsPerCheck == 0)
            {
                Multiply(matrix, step, product);
                var gainBefore = gain;
                gain = step.Select((value, i) => value * (2 * rightSide[i] - product[i])).Sum();
                if (gain - gainBefore <= leastGain)
                {
                    break;
                }
            }
        }

        return step;
    }

    /// <summary>
    /// A diagonal matrix that is nowhere below the matrix, by Gershgorin's theorem on its unit-diagonal form.
    /// </summary>
    private static double[] CurvatureBounds(List<Entry> matrix, int size)
    {
        var diagonal = new double[size];
        foreach (var entry in matrix.Where(entry => entry.Row == entry.Column))
        {
            diagonal[entry.Row] = entry.Value;
        }

        double[] bounds = [.. diagonal];
        foreach (var (row, column, value) in matrix.Where(entry => entry.Row != entry.Column))
        {
            if (diagonal[row] > 0 && diagonal[column] > 0)
            {
                var ratio = Math.Sqrt(diagonal[row] / diagonal[column]);
                bounds[row] += Math.Abs(value) * ratio;
                bounds[column] += Math.Abs(value) / ratio;
            }
        }

        return bounds;
    }

    private static void Multiply(List<Entry> matrix, double[] vector, double[] product)
    {
        Array.Clear(product);
        foreach (var (row, column, value) in matrix)
        {
            product[row] += value * vector[column];
            product[column] += row == column ? 0 : value * vector[row];
        }
    }

    /// <summary>One of each pair of entries that mirror each other.</summary>
    private static List<Entry> Entries(BlockMatrix matrix)
    {
        var graph = matrix.Graph;
        var entries = new List<Entry>();
        for (var block = 0; block < graph.BlockCount; block++)
        {
            Add(matrix.Diagonal(block), block, block);
        }

        for (var link = 0; link < graph.Links.Length; link++)
        {
            Add(matrix.Link(link), graph.Links[link].A, graph.Links[link].B);
        }

        return entries;

        void Add(Block values, int rowBlock, int columnBlock)
        {
            for (var row = 0; row < graph.SizeOf(rowBlock); row++)
            {
                var columns = rowBlock == columnBlock ? row + 1 : graph.SizeOf(columnBlock);
                var wholeRow = graph.OffsetOf(rowBlock) + row;
                for (var column = 0; column < columns; column++)
                {
                    entries.Add(new(wholeRow, graph.OffsetOf(columnBlock) + column, values[row, column]));
                }
            }
        }
    }

    private readonly record struct Entry(int Row, int Column, double Value);
}
