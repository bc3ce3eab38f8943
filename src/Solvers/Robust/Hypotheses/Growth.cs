using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>A candidate that was admitted for want of a safe one, and the selection before that.</summary>
internal sealed record Gamble(int Index, double LogOdds, Selection Before);

/// <summary>
/// The third hypothesis: a graph grown by likelihood. Each round solves the inliers, scores every candidate against
/// them, and admits those that are safe. If few are, it evicts inliers that the rest speak against, or else gambles on
/// the likeliest candidates. An outlier never enters the factor, so this copes with any number of them. It also
/// finishes the other hypotheses, so that all draw the line between true and false alike.
/// </summary>
/// <param name="doubted">The graph.</param>
/// <param name="mostScale">The true variances are taken to be at most this multiple of the stated ones.</param>
/// <param name="nearMisses">What is known of outliers besides matches between random places.</param>
internal sealed class Growth(
    DoubtedGraph doubted, double mostScale = double.PositiveInfinity, NearMissModel? nearMisses = null)
{
    /// <summary>A measurement that has been evicted so often is no candidate any more.</summary>
    public const byte MostEvictions = 2;

    /// <summary>The chance of being false that one measurement may have and still count as safe.</summary>
    private const double Risk = 0.02;

    /// <summary>
    /// A measurement that the graph predicts to within about twice its own deviation cannot bend it far.
    /// </summary>
    private const double HarmlessGainPerAxis = 1.5;

    /// <summary>
    /// An inlier with more than this times the usual chi2 is looked into before the graph is built on.
    /// </summary>
    private const double Strained = 20;

    /// <summary>One gamble at a time is safest, but a large graph would take too many rounds.</summary>
    private const int InliersPerExtraGamble = 30;

    /// <summary>The first rounds, in which the graph is loosest: see <see cref="Safe"/>.</summary>
    private const int CautiousRounds = 4;

    /// <summary>After so many the selection is taken as it stands.</summary>
    private const int MostRounds = 200;

    /// <summary>
    /// Near misses start from a good map. If that goes on changing, they are only long tails, and it is given up.
    /// </summary>
    private const int MostRoundsOfNearMisses = 20;

    /// <summary>Of all calls so far.</summary>
    public int Rounds { get; private set; }

    /// <summary>Those of the latest call.</summary>
    public List<Gamble> Gambles { get; private set; } = [];

    /// <summary>The start of the latest call at its own minimum; null if it was singular.</summary>
    public Selection? Unchanged { get; private set; }

    /// <summary>The result has no fit if it was singular or given up.</summary>
    /// <param name="start">The first inliers.</param>
    /// <param name="putOff">A candidate to gamble on only when there is no other.</param>
    public Selection From(Selection start, int? putOff = null)
    {
        var selection = start.Copy();
        (Gambles, Unchanged) = ([], null);
        var mostRounds = nearMisses is null ? MostRounds : MostRoundsOfNearMisses;
        for (var round = 0; selection.Fit is null && round < mostRounds; round++)
        {
            using var scope = Workspace.Open();
            Rounds++;
            if (Fit.Of(doubted, selection, nearMisses) is not { } fit)
            {
                break;
            }

            Unchanged ??= start.At(fit.Selection.Estimate).SettledAt(fit.Summary);
            selection = round + 1 < MostRounds ? Round(fit, putOff) : fit.CutShort;
        }

        return selection;
    }

    private static bool IsHarmless(Innovation one, OutlierModel model) =>
        one.InformationGain < HarmlessGainPerAxis * model.SizeOf(one.Index);

    private Selection Round(Fit fit, int? putOff)
    {
        var (isKept, evictions) = (fit.Selection.IsKept, fit.Selection.Evictions);
        var model = new OutlierModel(doubted.Graph, fit.InSpace);
        var eligible = doubted.Indices.Where(index => !isKept[index] && evictions[index] < MostEvictions);
        var candidates = fit.OfCandidates([.. eligible]);
        var scale = Math.Min(model.ScaleOf(fit.Summary, candidates), mostScale);

        var inlierCount = doubted.Indices.Count(index => isKept[index] && doubted.IsDoubted(index));
        var outsideCount = isKept.Count(kept => !kept);
        var logPrior = doubted.LogPriorOdds(fit.Selection);
        var likely = candidates.Select(one => new Scored(one, model.LogOdds(one, scale)))
            .Where(one => one.LogOdds + logPrior > 0)
            .OrderByDescending(one => one.LogOdds)
            .ToList();
        var admitted = Safe(likely, outsideCount, model);

        var gambleCount = 1 + inlierCount / InliersPerExtraGamble;
        var unsure = likely.ExceptBy(admitted, one => one.Innovation.Index).ToList();
        var isCreeping = admitted.Count == 0 || admitted.Count < Math.Min(gambleCount, unsure.Count);
        var isStrained = fit.Inliers.Terms(fit.Selection.Estimate).Max() > Strained * doubted.Graph.PoseSize * scale;
        if (inlierCount > 0 && (isCreeping || isStrained) && Evict(fit, one => model.LogOdds(one, scale) + logPrior))
        {
            return Admit(likely.Where(one => IsHarmless(one.Innovation, model)).Select(one => one.Innovation.Index));
        }

        if (admitted.Count == 0 && doubted.Vote?.Overturn(fit.Selection) is { } overturned)
        {
            return overturned;
        }

        if (likely.Count == 0)
        {
            return fit.Settled;
        }

        return Admit(isCreeping ? [.. admitted, .. GambleOn(unsure, putOff, gambleCount, fit.Selection)] : admitted);

        Selection Admit(IEnumerable<int> indices)
        {
            foreach (var index in indices)
            {
                isKept[index] = true;
            }

            return fit.Selection;
        }
    }

    /// <summary>
    /// An outlier has odds of B at most once in B times, so they are an e-value, and Wang and Ramdas's e-BH procedure
    /// admits the k likeliest at a k-th of the odds that one needs. Routes that pass the same places again make
    /// outliers look better than the model says, so in the first rounds the bar is lowered by √k only.
    /// </summary>
    private List<int> Safe(List<Scored> likely, int outsideCount, OutlierModel model)
    {
        var count = Enumerable.Range(1, likely.Count).LastOrDefault(k =>
        {
            var allowance = Rounds > CautiousRounds ? k : Math.Sqrt(k);
            return likely[k - 1].LogOdds > Math.Log(outsideCount / (Risk * allowance));
        });
        var safe = likely.Where((one, rank) => rank < count || IsHarmless(one.Innovation, model));
        return [.. safe.Select(one => one.Innovation.Index)];
    }

    private List<int> GambleOn(List<Scored> likely, int? putOff, int count, Selection before)
    {
        var inTurn = likely.FindAll(one => one.Innovation.Index != putOff || likely.Count == 1);
        if (inTurn.Count > 1 && inTurn[0].Innovation.IsLoose(doubted.Graph.PoseSize))
        {
            Gambles.Add(new(inTurn[0].Innovation.Index, inTurn[0].LogOdds, before.Copy()));
        }

        return [.. inTurn.Take(count).Select(one => one.Innovation.Index)];
    }

    /// <summary>
    /// An outlier makes its true neighbours look bad too, so only those at least half as bad as the worst go.
    /// </summary>
    private bool Evict(Fit fit, Func<Innovation, double> logOddsOf)
    {
        var unlikely = fit.LeftOut(doubted.IsDoubted).Select(one => new Scored(one, logOddsOf(one)))
            .Where(one => one.LogOdds < 0)
            .OrderBy(one => one.LogOdds)
            .ToList();

        // Rounding can make one look bad that nothing else bears on. It cannot go, and must not shield the others.
        while (unlikely.Count > 0)
        {
            var worst = unlikely.FindAll(one => one.LogOdds <= unlikely[0].LogOdds / 2)
                .ConvertAll(one => one.Innovation.Index);
            var evicted = Connections.Reject(doubted, fit.Selection.IsKept, worst);
            if (evicted.Count > 0)
            {
                evicted.ForEach(index => fit.Selection.Evictions[index]++);
                return true;
            }

            unlikely.RemoveRange(0, worst.Count);
        }

        return false;
    }

    private readonly record struct Scored(Innovation Innovation, double LogOdds);
}
