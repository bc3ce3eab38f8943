using SlamBench.Memory;

namespace SlamBench.Solvers;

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
    /// Near misses start from a good map. If that goes on changing it is given up, unless the fit has tightened by more
    /// than trimming long tails explains.
    /// </summary>
    private const int MostRoundsOfNearMisses = 20;

    /// <summary>
    /// In a large graph some candidate is always on the line. A harmless one with lower log odds than this is not worth
    /// a round of its own.
    /// </summary>
    private const double NearlyEven = 1;

    private Gambling gambling = new(doubted);
    private Eviction eviction = new(doubted);

    /// <summary>Of all calls so far.</summary>
    public int Rounds { get; private set; }

    /// <summary>Those of the latest call.</summary>
    public List<Gamble> Gambles => gambling.Weighty;

    /// <summary>The start of the latest call at its own minimum; null if it was singular.</summary>
    public Selection? Unchanged { get; private set; }

    /// <summary>The result has no fit if it was singular or given up.</summary>
    /// <param name="start">The first inliers.</param>
    /// <param name="putOff">A candidate to gamble on only when there is no other.</param>
    public Selection From(Selection start, int? putOff = null)
    {
        var selection = start.Copy();
        (gambling, eviction, Unchanged) = (new(doubted, putOff), new(doubted), null);
        for (var round = 0; selection.Fit is null; round++)
        {
            using var scope = Workspace.Open();
            Rounds++;
            if (Fit.Of(doubted, selection, nearMisses) is not { } fit || IsGivenUp(round, fit.Summary))
            {
                break;
            }

            Unchanged ??= start.At(fit.Selection.Estimate).SettledAt(fit.Summary);
            selection = round + 1 < MostRounds ? Round(fit) : fit.CutShort;
        }

        return selection;
    }

    private bool IsGivenUp(int round, FitSummary fit) =>
        nearMisses is not null
        && (round >= MostRoundsOfNearMisses || IsHopeless)
        && Peeling.LeastTightening * fit.NoiseScale > Unchanged!.Fit!.NoiseScale;

    /// <summary>
    /// A large graph's rounds are dear, so it does not wait for them to run out. A small one evicts only a few in each,
    /// so there a backlog proves nothing.
    /// </summary>
    private bool IsHopeless => doubted.IsLarge && eviction.Backlog >= MostRoundsOfNearMisses;

    private Selection Round(Fit fit)
    {
        var (isKept, evictions) = (fit.Selection.IsKept, fit.Selection.Evictions);
        var model = new OutlierModel(doubted.Graph, fit.InSpace);
        var eligible = doubted.Indices.Where(index => !isKept[index] && evictions[index] < MostEvictions);
        var candidates = fit.OfCandidates([.. eligible]);
        var scale = Math.Min(model.ScaleOf(fit.Summary, candidates), mostScale);

        var inlierCount = doubted.Indices.Count(index => isKept[index] && doubted.IsDoubted(index));
        var outsideCount = isKept.Count(kept => !kept);
        var logPrior = doubted.LogPriorOdds(fit.Selection);
        var ofCompany = doubted.Company.LogOddsIn(fit.Selection);
        var byIsWaiting = candidates.Select(one => new Scored(one, LogOddsOf(one)))
            .Where(one => one.LogOdds + logPrior > 0)
            .OrderByDescending(one => one.LogOdds)
            .ToLookup(one => gambling.IsWaiting(one.Index));
        List<Scored> likely = [.. byIsWaiting[false]];
        var admitted = Safe(likely, outsideCount);

        var gambleCount = 1 + inlierCount / InliersPerExtraGamble;
        var unsure = likely.ExceptBy(admitted, one => one.Index).ToList();
        var isCreeping = admitted.Count == 0 || admitted.Count < Math.Min(gambleCount, unsure.Count);
        var isStrained = fit.Inliers.Terms(fit.Selection.Estimate).Max() > Strained * doubted.Graph.PoseSize * scale;
        var isDone = !likely.Exists(one => IsWorthRound(one, logPrior));
        var isInDoubt = inlierCount > 0 && (isCreeping || isStrained || isDone);
        if (isInDoubt && eviction.From(fit, one => LogOddsOf(one) + logPrior))
        {
            return Admit(likely.Where(one => doubted.IsHarmless(one.Innovation)).Select(one => one.Index));
        }

        if ((admitted.Count == 0 || isDone) && doubted.Vote?.Overturn(fit.Selection) is { } overturned)
        {
            return overturned;
        }

        if (isDone && byIsWaiting[true].Any())
        {
            gambling.Release();
            return Admit(Safe([.. byIsWaiting[true]], outsideCount));
        }

        return isDone
            ? fit.Settled
            : Admit(isCreeping ? [.. admitted, .. gambling.On(unsure, gambleCount, fit.Selection, model)] : admitted);

        double LogOddsOf(Innovation one) => model.LogOdds(one, scale) + ofCompany(one);

        Selection Admit(IEnumerable<int> indices)
        {
            foreach (var index in indices)
            {
                isKept[index] = true;
            }

            return fit.Selection;
        }
    }

    private bool IsWorthRound(Scored one, double logPrior) =>
        !doubted.IsLarge || !doubted.IsHarmless(one.Innovation) || one.LogOdds + logPrior > NearlyEven;

    /// <summary>
    /// An outlier has odds of B at most once in B times, so they are an e-value, and Wang and Ramdas's e-BH procedure
    /// admits the k likeliest at a k-th of the odds that one needs. Routes that pass the same places again make
    /// outliers look better than the model says, so in the first rounds the bar is lowered by √k only.
    /// </summary>
    private List<int> Safe(List<Scored> likely, int outsideCount)
    {
        var count = Enumerable.Range(1, likely.Count).LastOrDefault(k =>
        {
            var allowance = Rounds > CautiousRounds ? k : Math.Sqrt(k);
            return likely[k - 1].LogOdds > Math.Log(outsideCount / (Risk * allowance));
        });
        var safe = likely.Where((one, rank) => rank < count || doubted.IsHarmless(one.Innovation));
        return [.. safe.Select(one => one.Index)];
    }
}
