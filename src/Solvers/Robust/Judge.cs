namespace SlamBench.Solvers;

/// <summary>A settled selection with the log of its evidence.</summary>
internal readonly record struct Judged(Selection Selection, double Evidence);

/// <summary>
/// Compares hypotheses by the log of their Bayesian evidence, in Laplace's approximation. Each is taken at its own
/// likeliest scale of the noise, so it does not matter by what factor a file misstates that.
/// </summary>
internal sealed class Judge(DoubtedGraph doubted)
{
    /// <summary>The log of the prior odds against there being one more false step anywhere on the route.</summary>
    private const double AgainstFalseStep = 5;

    /// <summary>The same against there being any look-alike place.</summary>
    private const double AgainstLookAlikes = 7;

    /// <summary>
    /// The same against each look-alike place that is longer than usual. Its closures outvote one step, but
    /// seldom several loops.
    /// </summary>
    private const double AgainstLongRun = 20;

    /// <summary>
    /// Beyond the <see cref="Smoothness.Slack"/>, each factor of e in the noise costs this much for each doubted axis,
    /// up to so many factors.
    /// </summary>
    private const double PenaltyPerAxis = 0.25, MostLogExcess = 5;

    /// <summary>A repair counts as no nearer to the usual step than this share of the leap.</summary>
    private const double NearestRepair = 0.02;

    /// <summary>In log evidence. Inliers count as Gaussian, so trimming real noise gains up to 4 for each.</summary>
    private const double LeadPerClosure = 6;

    private readonly FactorGraph graph = doubted.Graph;
    private readonly Dictionary<Selection, double> ofKept = [];
    private readonly Dictionary<(Selection, double), double> ofRejected = [];
    private OutlierModel? model;

    /// <summary>
    /// The log evidence of settled selections, in their order. How well outliers agree with one another is judged at
    /// one scale for all, since a choice that inflates the noise would otherwise gain by it.
    /// </summary>
    public List<Judged> Compare(IReadOnlyList<Selection> selections)
    {
        var wellKnown = selections.Select(one => one.Fit!).Where(fit => fit.Freedom >= OutlierModel.EnoughFreedom);
        var tightest = wellKnown.Select(fit => fit.NoiseScale).DefaultIfEmpty(double.PositiveInfinity).Min();
        return [.. selections.Select(one => new Judged(one, EvidenceOf(one, tightest)))];
    }

    /// <summary>The log of how much likelier one is than the other. One that never settled has no chance.</summary>
    public double LeadOf(Selection one, Selection other)
    {
        if (one.Fit is null || other.Fit is null)
        {
            return one.Fit is null ? double.NegativeInfinity : double.PositiveInfinity;
        }

        var both = Compare([one, other]);
        return both[0].Evidence - both[1].Evidence;
    }

    /// <summary>Whether one leads by more than it could by trimming real noise, or by a share of that bar.</summary>
    public bool LeadsClearly(Selection one, Selection other, double share = 1) =>
        LeadOf(one, other) > share * LeadPerClosure * Math.Max(one.RejectedCount - other.RejectedCount, 0);

    /// <param name="selection">One that has settled.</param>
    /// <param name="mostScale">Its outliers agree with one another only within this scale of the noise.</param>
    public double EvidenceOf(Selection selection, double mostScale = double.PositiveInfinity)
    {
        var (fit, examination) = (selection.Fit!, doubted.Examine(selection));

        // All are judged on a map of one size.
        model ??= examination.Model;
        if (!ofKept.TryGetValue(selection, out var kept))
        {
            ofKept[selection] = kept =
                OfInliers(selection, fit) + OfRepairedLeaps(selection) + LogPriorOf(fit.NoiseScale);
        }

        var scale = examination.Runs.Count > 0 ? Math.Min(fit.NoiseScale, mostScale) : fit.NoiseScale;
        if (!ofRejected.TryGetValue((selection, scale), out var rejected))
        {
            ofRejected[(selection, scale)] = rejected = OfOutliers(selection, scale);
        }

        return kept + rejected;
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
    /// A run that poor odometry could explain, where no closure is kept, may well be a true loop. So only its first few
    /// closures are put down to a look-alike place, and each of them still counts as an accident.
    /// </summary>
    private double OfOutliers(Selection selection, double scale)
    {
        var grouping = new RejectedRuns(doubted, selection) { Scale = scale };
        var runs = scale == selection.Fit!.NoiseScale ? doubted.Examine(selection).Runs : grouping.Find();
        var byCouldBeTrue = runs.ToLookup(
            run => LostLoops.MissesByLittle(doubted, selection, run[0]) && !run.TrueForAll(grouping.IsBesideKept));
        List<List<int>> lookAlikes = [.. byCouldBeTrue[false]];
        var beginnings = byCouldBeTrue[true].Select(run => run.Take(RejectedRuns.LongestLookAlike).ToList());
        var followers = grouping.LogDensitiesOf([.. lookAlikes, .. beginnings]);
        return OutlierDensity.LogOf(doubted, selection, model!, followers) + LogPriorOf(selection, lookAlikes);
    }

    /// <summary>
    /// False closures could put a rejected leap anywhere. If the closures put it just where the steps beside it
    /// suggest, that is no accident.
    /// </summary>
    private double OfRepairedLeaps(Selection selection)
    {
        return doubted.ShortLeaps.Where(leap => !selection.Keeps(leap)).Sum(LogOdds);

        double LogOdds(Stretch leap)
        {
            var poses = selection.InSpace.Poses;
            var repaired = poses[leap.From].Between(poses[leap.To]);
            var share = Smoothness.Apart(leap.AsBefore, repaired) / Smoothness.Apart(leap.AsBefore, leap.Motion);
            return -graph.PoseSize * Math.Log(Math.Clamp(share, NearestRepair, 1));
        }
    }

    /// <summary>
    /// Outliers in a majority would otherwise pass as noise, with a map that is crumpled to fit them.
    /// </summary>
    private double LogPriorOf(double scale)
    {
        var axes = doubted.Indices.Where(doubted.IsDoubted).Sum(model!.SizeOf);
        var logExcess = Math.Clamp(Math.Log(scale / (Smoothness.Slack * doubted.Roughness)), 0, MostLogExcess);
        return OutlierModel.LogPriorOf(scale) - PenaltyPerAxis * axes * logExcess;
    }

    /// <summary>
    /// Any share of accidents is as likely as any other, and then so is any choice of that many. A look-alike place is
    /// one accident, however many closures it gives.
    /// </summary>
    private double LogPriorOf(Selection selection, List<List<int>> runs)
    {
        var followers = runs.Sum(run => run.Count - 1);
        var count = doubted.Indices.Count(doubted.IsDoubted) - followers;
        var rejected = doubted.Indices.Where(index => !selection.IsKept[index]).ToLookup(doubted.IsDoubted);
        var accidents = rejected[true].Count() - followers;
        var logChoices = Enumerable.Range(1, accidents).Sum(k => Math.Log((count - k + 1.0) / k));
        var againstRuns = (runs.Count > 0 ? AgainstLookAlikes : 0) + AgainstLongRun * runs.Count(RejectedRuns.IsLong);

        // A step that points to itself is as likely false as true.
        var unsuspected = rejected[false].Count(step => !doubted.Examine(selection).Suspects(step));
        return -logChoices - againstRuns - unsuspected * (AgainstFalseStep + Math.Log(graph.PoseCount));
    }
}
