using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>The first hypothesis: every measurement is true.</summary>
/// <param name="Selection">All measurements, at their plain optimum.</param>
/// <param name="FitsAsGaussian">Whether no measurement lies further out than the noise of the others explains.</param>
/// <param name="IsChecked">See <see cref="Examination.IsChecked"/>.</param>
internal sealed record NothingFalse(Selection Selection, bool FitsAsGaussian, bool IsChecked)
{
    /// <summary>
    /// Flops per measurement and per entry of a pose's block cubed. True closures join nearby places, so the factor
    /// stays sparse. Random ones fill it in, and then a single factorisation costs more than all other hypotheses.
    /// </summary>
    private const double MostWorkInPlane = 250, MostWorkInSpace = 800;

    /// <summary>The chance that Gaussian noise takes any of the measurements beyond the bound.</summary>
    private const double TailChance = 0.01;

    /// <summary>Many outliers inflate the mean until none stands out, but they leave the median far below it.</summary>
    private const double LeastMedianOverMean = 0.4;

    public bool IsPlainlyRight => FitsAsGaussian && IsChecked;

    public static bool IsAffordable(FactorGraph graph)
    {
        using var scope = Workspace.Open();
        var blocks = BlockGraph.OfMeasurements(graph.Topology, graph.PoseSize, graph.PointSize);
        var tree = new EliminationTree(blocks, MeasurementOrder.Quick(graph.Topology, blocks));
        var mostWork = graph.IsSpatial ? MostWorkInSpace : MostWorkInPlane;
        return tree.Flops <= mostWork * graph.Topology.MeasurementCount * Math.Pow(graph.PoseSize, 3);
    }

    /// <summary>Null if the graph is singular at its optimum.</summary>
    public static NothingFalse? At(DoubtedGraph doubted, IEstimate optimum)
    {
        using var scope = Workspace.Open();
        if (Fit.Of(doubted, new(doubted.AllKept(), optimum)) is not { } fit)
        {
            return null;
        }

        var scale = fit.Summary.NoiseScale;
        var selection = fit.Settled;
        var examination = doubted.Examine(selection);
        examination.Use(fit);
        var (model, all) = (examination.Model, examination.Inliers);
        var inDoubt = all.Where(one => doubted.IsDoubted(one.Index));
        var median = Quantiles.Median(inDoubt.Select(one => one.Distance / model.SizeOf(one.Index)));
        var hasNoTail = all.TrueForAll(one => one.Distance < scale * TailBound(model.SizeOf(one.Index), all.Count));
        return new(selection, hasNoTail && median > LeastMedianOverMean * scale, examination.IsChecked);
    }

    /// <summary>Laurent and Massart's bound on the largest of so many chi-squared variables.</summary>
    private static double TailBound(int freedom, int count)
    {
        var logRarity = Math.Log(count / TailChance);
        return freedom + 2 * Math.Sqrt(freedom * logRarity) + 2 * logRarity;
    }
}
