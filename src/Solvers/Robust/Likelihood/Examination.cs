using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>What the hypotheses and the doubts ask of a settled selection. Each answer is worked out once.</summary>
internal sealed class Examination(DoubtedGraph doubted, Selection selection)
{
    private readonly Lazy<NearMissModel?> nearMisses = new(() => NearMissModel.Learn(doubted, selection));
    private (List<Innovation> Inliers, List<Innovation> Outliers)? compared;

    public OutlierModel Model => field ??= new(doubted.Graph, selection.InSpace);

    /// <inheritdoc cref="RejectedRuns.All"/>
    public List<List<int>> Runs => field ??= new RejectedRuns(doubted, selection).All();

    /// <inheritdoc cref="NearMissModel.Learn"/>
    public NearMissModel? NearMisses => nearMisses.Value;

    /// <summary>Each as if it had been left out. There are none if the selection is singular.</summary>
    public List<Innovation> Inliers => (compared ??= Compare()).Inliers;

    /// <summary>Each as a candidate.</summary>
    public List<Innovation> Outliers => (compared ??= Compare()).Outliers;

    /// <summary>Each doubted measurement with the log of the odds that it is true.</summary>
    public IEnumerable<(Innovation Innovation, double LogOdds)> Odds
    {
        get
        {
            var logPrior = doubted.LogPriorOdds(selection);
            return Inliers.Concat(Outliers)
                .Where(one => doubted.IsDoubted(one.Index))
                .Select(one => (one, Model.LogOdds(one, selection.Fit!.NoiseScale) + logPrior));
        }
    }

    /// <summary>Whether the odds speak against the call on any measurement.</summary>
    public bool IsDisputed => Odds.Any(one => selection.IsKept[one.Innovation.Index] != (one.LogOdds > 0));

    /// <summary>Saves a factorisation where the selection's fit is at hand.</summary>
    public void Use(Fit fit) => compared = fit.InDetail();

    private (List<Innovation> Inliers, List<Innovation> Outliers) Compare()
    {
        using var scope = Workspace.Open();
        return Fit.At(doubted, selection, NearMisses)?.InDetail() ?? ([], []);
    }
}
