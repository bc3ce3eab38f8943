namespace SlamBench.Solvers;

/// <summary>What a settled selection's outliers say of the optimum of all measurements, which they make slow.</summary>
/// <param name="AreSeparate">
/// Whether most are far beyond the drift, each in its own way. Then no minimum fits them all, however it is sought.
/// </param>
/// <param name="AreGross">Whether a quarter are wildly wrong too, so that any such minimum is a crumpled map.</param>
internal readonly record struct FoundOutliers(bool AreSeparate, bool AreGross)
{
    /// <summary>A run of so many rejected closures may be a true loop, behind a false step.</summary>
    private const int MissedLoop = 12;

    /// <summary>As a multiple of the usual chi2 for each axis. Below it, even a gross error may be drift.</summary>
    private const double BeyondDrift = 30;

    public static FoundOutliers In(DoubtedGraph doubted, Selection selection)
    {
        var examination = doubted.Examine(selection);
        if (examination.Runs.Exists(run => run.Count >= MissedLoop))
        {
            return default;
        }

        var (graph, estimate) = (doubted.Graph, selection.InSpace);
        var (model, rejected) = (examination.Model, examination.Outliers);
        var least = BeyondDrift * graph.PoseSize * selection.Fit!.NoiseScale;
        var far = rejected.FindAll(one => one.Distance > least);
        var gross = far.Count(one => model.IsGross(Comparison.Of(doubted, estimate, one.Index).Error));
        return new(2 * far.Count > rejected.Count, 4 * gross > rejected.Count);
    }
}
