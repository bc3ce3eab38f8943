namespace SlamBench.Solvers;

/// <summary>
/// Compares hypotheses by the log of their Bayesian evidence, in Laplace's approximation. Each is taken at its own
/// likeliest scale of the noise, so it does not matter by what factor a file misstates that.
/// </summary>
internal sealed class Judge(DoubtedGraph doubted)
{
    /// <summary>The log of the prior odds against there being one more false step anywhere on the route.</summary>
    private const double AgainstFalseStep = 5;

    /// <summary>
    /// The noise may exceed what the route's roughness allows by this factor, as real odometry is biased too.
    /// </summary>
    private const double SmoothnessSlack = 10;

    /// <summary>Beyond that, each factor of e costs this much for each doubted axis, up to so many factors.</summary>
    private const double PenaltyPerAxis = 0.25, MostLogExcess = 5;

    /// <summary>A repair counts as no nearer to the usual step than this share of the leap.</summary>
    private const double NearestRepair = 0.02;

    private readonly FactorGraph graph = doubted.Graph;
    private readonly Dictionary<Selection, double> known = [];
    private OutlierModel? model;

    /// <summary>Minus infinity for a selection that never settled.</summary>
    public double EvidenceOf(Selection selection)
    {
        if (selection.Fit is not { } fit)
        {
            return double.NegativeInfinity;
        }

        if (!known.TryGetValue(selection, out var evidence))
        {
            // All are judged on a map of one size.
            model ??= doubted.Examine(selection).Model;
            evidence = OfInliers(selection, fit)
                + OutlierDensity.LogOf(doubted, selection, model)
                + OfRepairedLeaps(selection)
                + LogPriorOf(selection)
                + LogPriorOf(fit.NoiseScale);
            known[selection] = evidence;
        }

        return evidence;
    }

    /// <summary>The determinant charges for every loose direction that a measurement pins.</summary>
    private double OfInliers(Selection selection, FitSummary fit)
    {
        var constants = doubted.Indices.Where(index => selection.IsKept[index])
            .Sum(index => model!.SizeOf(index) * Math.Log(Math.Tau) + doubted.LogNoise[index]);
        var misfit = fit.Freedom * (1 + Math.Log(fit.NoiseScale));
        return -(constants + misfit + fit.LogDeterminant) / 2;
    }

    /// <summary>
    /// False closures could put a rejected leap anywhere. If the closures put it just where the steps beside it
    /// suggest, that is no accident.
    /// </summary>
    private double OfRepairedLeaps(Selection selection)
    {
        return doubted.Leaps.Where(leap => !selection.IsKept[leap.Key]).Sum(leap => LogOdds(leap.Key, leap.Value));

        double LogOdds(int step, Pose3 usual)
        {
            var (from, to) = graph.Topology.PoseEdges[step];
            var poses = selection.InSpace.Poses;
            var repaired = poses[from].Between(poses[to]);
            var share = Smoothness.Apart(usual, repaired) / Smoothness.Apart(usual, doubted.Edges.MotionOf(step));
            return -graph.PoseSize * Math.Log(Math.Clamp(share, NearestRepair, 1));
        }
    }

    /// <summary>
    /// Outliers in a majority would otherwise pass as noise, with a map that is crumpled to fit them.
    /// </summary>
    private double LogPriorOf(double scale)
    {
        var axes = doubted.Indices.Where(doubted.IsDoubted).Sum(model!.SizeOf);
        var logExcess = Math.Clamp(Math.Log(scale / (SmoothnessSlack * doubted.Roughness)), 0, MostLogExcess);
        return OutlierModel.LogPriorOf(scale) - PenaltyPerAxis * axes * logExcess;
    }

    /// <summary>Any share of outliers is as likely as any other, and then so is any choice of that many.</summary>
    private double LogPriorOf(Selection selection)
    {
        var count = doubted.Indices.Count(doubted.IsDoubted);
        var rejected = doubted.Indices.Where(index => !selection.IsKept[index]).ToLookup(doubted.IsDoubted);
        var logChoices = Enumerable.Range(1, rejected[true].Count()).Sum(k => Math.Log((count - k + 1.0) / k));

        // A leap points to itself, and is as likely false as true.
        var unsuspected = rejected[false].Count(step => !doubted.Leaps.ContainsKey(step));
        return -logChoices - unsuspected * (AgainstFalseStep + Math.Log(graph.PoseCount));
    }
}
