using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>What the hypotheses and the doubts ask of a settled selection. Each answer is worked out once.</summary>
internal sealed class Examination(DoubtedGraph doubted, Selection selection)
{
    /// <summary>The log of the odds against an outlier fitting by chance, from which an inlier is checked.</summary>
    private const double LeastLogOdds = 6;

    /// <summary>Where all the rest are checked and true, so small a share of unchecked ones is hardly false.</summary>
    private const double LooseShare = 0.005;

    /// <summary>More runs than this show that look-alike places abound.</summary>
    private const int MostRuns = 5;

    private readonly Lazy<NearMissModel?> nearMisses = new(() => NearMissModel.Learn(doubted, selection));
    private readonly Lazy<BrokenRoute?> brokenRoute = new(() => BrokenRoute.In(doubted, selection));
    private readonly Dictionary<Stretch, LeapTrial> trials = [];
    private DetailedFit? compared;

    public OutlierModel Model => field ??= new(doubted.Graph, selection.InSpace);

    /// <inheritdoc cref="RejectedRuns.Find"/>
    public List<List<int>> Runs => field ??= new RejectedRuns(doubted, selection).Find();

    /// <summary>The runs that could be true loops, as no kept closures refute them.</summary>
    public IEnumerable<List<int>> OpenRuns => Runs.Where(run => !new RejectedRuns(doubted, selection).IsFlanked(run));

    public UncheckedSteps UncheckedSteps => field ??= new(doubted, selection);

    /// <inheritdoc cref="Solvers.BrokenRoute.In"/>
    public BrokenRoute? BrokenRoute => brokenRoute.Value;

    /// <inheritdoc cref="NearMissModel.Learn"/>
    public NearMissModel? NearMisses => nearMisses.Value;

    /// <summary>Each as if it had been left out. There are none if the selection is singular.</summary>
    public List<Innovation> Inliers => Compared.Inliers;

    /// <summary>Each as a candidate.</summary>
    public List<Innovation> Outliers => Compared.Outliers;

    /// <summary>Each doubted measurement with the log of the odds that it is true.</summary>
    public IEnumerable<(Innovation Innovation, double LogOdds)> Odds
    {
        get
        {
            var logPrior = doubted.LogPriorOdds(selection);
            var ofCompany = doubted.Company.LogOddsIn(selection);
            return Inliers.Concat(Outliers)
                .Where(one => doubted.IsDoubted(one.Index))
                .Select(one => (one, Model.LogOdds(one, selection.Fit!.NoiseScale) + logPrior + ofCompany(one)));
        }
    }

    /// <summary>Whether the odds speak against the call on any measurement.</summary>
    public bool IsDisputed => Odds.Any(one => selection.IsKept[one.Innovation.Index] != (one.LogOdds > 0));

    /// <summary>Whether the rest pin each inlier so tightly that a match of random places could hardly fit.</summary>
    public bool IsChecked
    {
        get
        {
            var (fit, inDoubt) = (selection.Fit!, Inliers.Where(one => doubted.IsDoubted(one.Index)));
            var exact = inDoubt.Select(one => new Innovation(one.Index, 0, one.LogSpread, one.InformationGain));
            var loose = exact.Count(one => Model.LogOdds(one, fit.NoiseScale) <= LeastLogOdds);
            return fit.Freedom >= OutlierModel.EnoughFreedom && loose <= LooseShare * inDoubt.Count();
        }
    }

    /// <summary>The share of chi2 that leaving out one step would relieve at most.</summary>
    public double ShareOfWorstStep =>
        Inliers.Where(one => doubted.IsStep(one.Index)).Select(one => one.Distance).DefaultIfEmpty().Max()
        / selection.Fit!.Chi2;

    /// <summary>Of the pose edges among the inliers.</summary>
    public Balance Balance => Compared.Tally.Sum;

    /// <inheritdoc cref="BalanceTally.UsualTurnScale"/>
    public double UsualTurnScale => Compared.Tally.UsualTurnScale;

    private DetailedFit Compared => compared ??= Compare();

    /// <summary>Whether a run is short and one of many, so that a look-alike place explains it.</summary>
    public bool IsCommonLookAlike(List<int> run) => Runs.Count > MostRuns && !RejectedRuns.IsLong(run);

    /// <summary>Whether a rejected step points to itself: by a short leap, or by clear odds of a repair.</summary>
    public bool Suspects(int step) =>
        doubted.IsInShortLeap(step) || RepairOdds.Of(doubted, selection, step) is { AreClear: true };

    public LeapTrial TrialOf(Stretch leap) =>
        trials.TryGetValue(leap, out var trial) ? trial : trials[leap] = LeapTrial.Of(doubted, selection, leap);

    /// <summary>Saves a factorisation where the selection's fit is at hand.</summary>
    public void Use(Fit fit) => compared = fit.InDetail();

    private DetailedFit Compare()
    {
        using var scope = Workspace.Open();
        return Fit.At(doubted, selection, NearMisses)?.InDetail() ?? new([], [], new());
    }
}
