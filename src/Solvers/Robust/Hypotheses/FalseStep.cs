using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// The fourth hypothesis: one step of odometry is false, as when a wheel slips. Leaving it out must relieve the graph
/// more than leaving out any closure would. Leaving out any other step of the same stretch relieves it just as much,
/// so the one is chosen whose repair leaves the route smoothest.
/// </summary>
internal sealed class FalseStep(DoubtedGraph doubted)
{
    /// <summary>
    /// As a multiple of the usual chi2 for each axis. Real odometry has long tails, which are no fault.
    /// </summary>
    private const double LeastMisfit = 70;

    /// <summary>One false step inflates the usual chi2, and hides another. So they are tried from this on.</summary>
    private const double TriedMisfit = 10;

    /// <summary>A step is not tried if it would still fit with so many more like it left out.</summary>
    private const int MostAlike = 5;

    /// <summary>From this misfit on, a stretch that is kept is worth a warning.</summary>
    private const double DoubtfulMisfit = 30;

    /// <summary>Measurements whose relief is at least this share of the greatest cannot be told apart by it.</summary>
    private const double Tie = 0.8;

    /// <summary>A repaired step may be rougher than it was by as much as this share of all steps stay within.</summary>
    private const double UsualShare = 0.9;

    /// <summary>The log of the odds from which a loop bears a leap out.</summary>
    private const double Confirmed = 7;

    private readonly FactorGraph graph = doubted.Graph;
    private double? usualRoughness;

    /// <summary>The leaps that were looked at, that the map depends on, and that their loops do not bear out.</summary>
    public List<Stretch> UnconfirmedLeaps { get; } = [];

    private double UsualRoughness => usualRoughness ??= Quantiles.Of(
        doubted.Indices.Where(doubted.IsStep).Select(step => Roughness(step, doubted.Edges.MotionOf(step))),
        UsualShare);

    /// <summary>
    /// The selection without a leap, if the rest of the graph finds a step like its neighbours likelier; else null.
    /// </summary>
    public Selection? WithoutLeap(Selection selection, Stretch leap)
    {
        using var scope = Workspace.Open();
        if (!selection.Keeps(leap) || Fit.Without(doubted, selection, leap.MiddleFirst) is not { } cut)
        {
            return null;
        }

        // The rest may be only a few closures side by side, which agree far better than a loop does.
        var scale = Math.Max(cut.Summary.NoiseScale, selection.Fit!.NoiseScale);
        var logOdds = cut.LogOddsOf(leap) * cut.Summary.NoiseScale / scale;
        if (logOdds < Confirmed && MapDistance.IsNoticeable(doubted, selection, cut.Selection))
        {
            UnconfirmedLeaps.Add(leap);
        }

        return logOdds < 0 ? cut.Settled : null;
    }

    /// <summary>The steps, if any, that a settled selection keeps although its closures speak against them.</summary>
    public List<int> StrainedIn(Selection selection)
    {
        var (suspects, relief) = Suspects(selection);

        // A few closures side by side can agree far better than the noise, and then a sound loop seems to misfit.
        var isBeyondNoise = selection.Fit!.Freedom - graph.PoseSize >= OutlierModel.EnoughFreedom
            || relief > TriedMisfit * graph.PoseSize;
        if (!isBeyondNoise || MisfitOf(relief, selection.Fit) <= DoubtfulMisfit)
        {
            return [];
        }

        // Odometry may understate its noise by more than the closures do, and then all steps misfit.
        var others = doubted.Examine(selection).Inliers.ExceptBy(suspects, one => one.Index);
        var ofOthers = Quantiles.Median(others.Where(one => doubted.IsStep(one.Index)).Select(one => one.Distance));
        var usual = Math.Min(ofOthers, graph.PoseSize * doubted.Roughness);
        return relief > DoubtfulMisfit * usual ? suspects : [];
    }

    /// <summary>The selection without its likeliest false step; null if there is none.</summary>
    public Selection? In(Selection selection)
    {
        using var scope = Workspace.Open();
        if (selection.Fit is not { } fit || Suspects(selection) is not ([_, ..] suspects, var relief))
        {
            return null;
        }

        var isTried = MisfitOf(relief, fit) >= TriedMisfit && MisfitOf(relief, fit, MostAlike) >= LeastMisfit;
        if (!isTried || Fit.Without(doubted, selection, suspects[0])?.Settled is not { } cut)
        {
            return null;
        }

        // The gap that opens at one suspect would open at any other instead.
        var poses = cut.InSpace.Poses;
        var (from, to) = graph.Topology.PoseEdges[suspects[0]];
        var gap = poses[to].Compose(poses[from].Compose(doubted.Edges.MotionOf(suspects[0])).Inverse());
        var (step, roughening) = suspects.Select(index => (Index: index, By: Roughening(index))).MinBy(one => one.By);

        // False closures that agree can be fitted by cutting the route too, but only by a leap that no robot made.
        if (roughening > UsualRoughness)
        {
            return LongSlip.Among(doubted, [.. suspects], poses, gap) is { } slip
                ? Fit.Without(doubted, selection, slip.MiddleFirst)?.Settled
                : null;
        }

        return step == suspects[0] ? cut : Fit.Without(doubted, selection, step)?.Settled;

        double Roughening(int index)
        {
            var (start, end) = graph.Topology.PoseEdges[index];
            var repaired = index == suspects[0] ? With(Pose3.Identity) : Math.Min(With(gap), With(gap.Inverse()));
            return repaired - Roughness(index, doubted.Edges.MotionOf(index));

            double With(Pose3 opened) => Roughness(index, poses[start].Between(opened.Compose(poses[end])));
        }
    }

    /// <summary>
    /// Whether every step that a selection rejects still misfits, now that other outliers have gone too. A leap
    /// needs no such misfit.
    /// </summary>
    public bool StillStands(Selection selection)
    {
        var rejected = doubted.Indices.Where(index => !selection.IsKept[index] && !doubted.IsDoubted(index));
        int[] overruled = [.. rejected.Where(step => !doubted.IsInLeap(step))];
        if (overruled.Length == 0)
        {
            return true;
        }

        var least = LeastMisfit * graph.PoseSize * selection.Fit!.NoiseScale;
        var misfits = doubted.Examine(selection).Outliers.Where(one => one.Distance > least).Select(one => one.Index);
        return !overruled.Except(misfits).Any();
    }

    /// <summary>
    /// The steps that tie for the greatest relief, the greatest first; none unless they beat every closure.
    /// </summary>
    private (List<int> Steps, double Relief) Suspects(Selection selection)
    {
        var all = doubted.Examine(selection).Inliers;
        var relief = all.Select(one => one.Distance).DefaultIfEmpty().Max();
        var tied = all.Where(one => one.Distance >= Tie * relief).OrderByDescending(one => one.Distance).ToList();
        return (tied.TrueForAll(one => doubted.IsStep(one.Index)) ? tied.ConvertAll(one => one.Index) : [], relief);
    }

    /// <summary>A step's relief as a multiple of the usual chi2, without it and so many more like it.</summary>
    private double MisfitOf(double relief, FitSummary fit, int alike = 0) =>
        relief / (graph.PoseSize * fit.Less((1 + alike) * relief, graph.PoseSize).NoiseScale);

    /// <summary>
    /// How far a motion, in the place of a step, is from that of the nearer of the steps before and after it.
    /// </summary>
    private double Roughness(int step, Pose3 motion)
    {
        var route = doubted.Route;
        var (from, to) = graph.Topology.PoseEdges[step];
        var part = route.Parts[route.PartOf[from]];
        var place = Math.Min(route.PlaceOf[from], route.PlaceOf[to]);
        var forward = part[place] == from ? motion : motion.Inverse();
        var isOnlyStep = part.Count == 2;
        return isOnlyStep
            ? Smoothness.Apart(forward, Pose3.Identity)
            : Math.Min(FromStepAt(place - 1), FromStepAt(place + 1));

        double FromStepAt(int at) => at >= 0 && at < part.Count - 1
            ? Smoothness.Apart(forward, doubted.Edges.MotionFrom(route.StepAfter[part[at]], part[at]))
            : double.PositiveInfinity;
    }
}
