using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The second hypothesis: the map is roughly right, and the outliers are those that fit it worst. This is graduated
/// non-convexity (Yang, Antonante, Tzoumas and Carlone) with Geman-McClure weights, whose width is halved each round
/// down to a scale that is taken from the median residual. It finds near misses, which growth would admit.
/// </summary>
internal static class Reweighting
{
    /// <summary>The last squared width, as a multiple of the median chi2.</summary>
    private const double LastWidthOverMedian = 30;

    private const double ShrinkingOfSquaredWidth = 4;

    /// <summary>With few loops, half of them can be fitted exactly, and the median would fall without end.</summary>
    private const int MostRounds = 12;

    /// <summary>Keeps a closure that alone joins two parts from leaving them adrift.</summary>
    private const double LeastWeight = 1e-8;

    /// <summary>The weights change in the next round anyway.</summary>
    private static readonly LmOptions Brief =
        LmOptions.Quick with { Tolerance = 1e-2, MaxIterations = 2, CostUnit = 0 };

    /// <summary>The start's inliers, less those that end beyond the last width.</summary>
    public static Selection From(DoubtedGraph doubted, Selection start)
    {
        var estimate = start.Estimate;
        var terms = doubted.Graph.Terms(estimate);

        // Closures and sightings come from different sensors, so each kind has its own width.
        List<Kernel> kernels =
        [
            .. doubted.Indices.Where(index => start.IsKept[index] && doubted.IsDoubted(index))
                .GroupBy(index => (IsEdge: index < doubted.EdgeCount, IsStep: doubted.IsStep(index)))
                .Select(kind => new Kernel([.. kind], terms)),
        ];
        double[] weights = [.. start.IsKept.Select(isKept => isKept ? 1.0 : 0)];
        for (var round = 0; round < MostRounds && kernels.Exists(kernel => !kernel.IsNarrowest); round++)
        {
            using var scope = Workspace.Open();
            kernels.ForEach(kernel => kernel.Narrow(terms, weights));
            var step = IRefiner.For(doubted.Graph.Weighted(weights), keepsBits: false).Minimize(estimate, Brief);
            doubted.Count(step);
            estimate = step.Answer ?? estimate;
            terms = doubted.Graph.Terms(estimate);
        }

        var selection = start.Copy().At(estimate);
        var beyond = kernels.SelectMany(kernel => kernel.Beyond(terms));
        Connections.Reject(doubted, selection.IsKept, [.. beyond.OrderBy(index => weights[index])]);
        return selection;
    }

    /// <summary>The Geman-McClure kernel of one kind of measurement.</summary>
    private sealed class Kernel(int[] indices, double[] firstTerms)
    {
        private double squaredWidth = indices.Max(index => firstTerms[index]);

        public bool IsNarrowest { get; private set; }

        public void Narrow(double[] terms, double[] weights)
        {
            var least = LastWidthOverMedian * Quantiles.Median(indices.Select(index => terms[index]));
            var halved = squaredWidth / ShrinkingOfSquaredWidth;

            // The median falls as the outliers let go, so the width has arrived only when the median has too.
            IsNarrowest = least > 2 * halved;
            squaredWidth = Math.Max(Math.Max(halved, least), double.Epsilon);
            foreach (var index in indices)
            {
                var root = squaredWidth / (squaredWidth + terms[index]);
                weights[index] = Math.Max(root * root, LeastWeight);
            }
        }

        public IEnumerable<int> Beyond(double[] terms) => indices.Where(index => terms[index] > squaredWidth);
    }
}
