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

    private readonly FactorGraph graph = doubted.Graph;
    private double? usualRoughness;

    private double UsualRoughness => usualRoughness ??= Quantiles.Of(
        doubted.Indices.Where(doubted.IsStep).Select(step => Roughness(step, doubted.Edges.MotionOf(step))),
        UsualShare);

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
        var (step, roughening) = Smoothest(suspects, poses, gap, openAt: suspects[0]);

        // False closures that agree can be fitted by cutting the route too, but only by a leap that no robot made.
        if (roughening > UsualRoughness)
        {
            return LongSlip.Among(doubted, [.. suspects], poses, gap) is { } slip
                ? Fit.Without(doubted, selection, slip.MiddleFirst)?.Settled
                : null;
        }

        return step == suspects[0] ? cut : Fit.Without(doubted, selection, step)?.Settled;
    }

    /// <summary>
    /// The step at which a selection's route is likeliest broken. A repair need not leave the route smooth if closures
    /// at several places call for it. Otherwise there is none unless it does.
    /// </summary>
    public int? Behind(BrokenRoute broken, Selection selection)
    {
        var poses = selection.InSpace.Poses;
        var (step, roughening) = Smoothest(broken.Steps, poses, broken.Gap);
        if (roughening <= UsualRoughness)
        {
            return step;
        }

        var slip = LongSlip.Among(doubted, [.. broken.Steps], poses, broken.Gap);
        return slip?.MiddleFirst[0] ?? (broken.IsSeenFromSeveralPlaces ? step : null);
    }

    /// <summary>
    /// Whether every step that a selection rejects still misfits, now that other outliers have gone too. One that
    /// points to itself needs no such misfit.
    /// </summary>
    public bool StillStands(Selection selection)
    {
        var rejected = doubted.Indices.Where(index => !selection.IsKept[index] && !doubted.IsDoubted(index));
        int[] overruled = [.. rejected.Where(step => !doubted.Examine(selection).Suspects(step))];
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

    /// <summary>The suspect that a gap would roughen least, and by how much.</summary>
    private (int Step, double By) Smoothest(
        List<int> suspects, IReadOnlyList<Pose3> poses, Pose3 gap, int? openAt = null)
    {
        return suspects.Select(step => (Step: step, By: Roughening(step))).MinBy(one => one.By);

        double Roughening(int index)
        {
            var (start, end) = graph.Topology.PoseEdges[index];
            var repaired = index == openAt ? With(Pose3.Identity) : Math.Min(With(gap), With(gap.Inverse()));
            return repaired - Roughness(index, doubted.Edges.MotionOf(index));

            double With(Pose3 opened) => Roughness(index, poses[start].Between(opened.Compose(poses[end])));
        }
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
