namespace SlamBench.Solvers;

/// <summary>The different selections that the hypotheses have settled on.</summary>
internal sealed class Shortlist(DoubtedGraph doubted, Judge judge, FalseStep falseStep)
{
    private readonly List<Selection> settled = [];

    public int Count => settled.Count;

    public Selection? Best => settled.Count > 1 ? Ranked[0].Selection : settled.FirstOrDefault();

    /// <summary>The one that rejects nothing, if that has been tried.</summary>
    public Selection? OfAll => settled.Find(one => one.KeepsAll);

    /// <summary>The best first.</summary>
    public List<Judged> Ranked => [.. judge.Compare(settled).OrderByDescending(one => one.Evidence)];

    /// <summary>Returns whether it is new. A lower minimum of the same inliers replaces a higher one.</summary>
    public bool Add(Selection? selection)
    {
        if (selection?.Fit is not { } fit
            || !settled.Where(selection.KeepsSameAs).All(twin => twin.Fit!.LiesAbove(fit))
            || !(SavesRun(selection) || falseStep.StillStands(selection))
            || (doubted.DoubtsSightings && !Connections.HoldAllPoses(doubted, selection.IsKept)))
        {
            return false;
        }

        settled.RemoveAll(selection.KeepsSameAs);
        settled.Add(selection);
        return true;
    }

    public void AddAll(IEnumerable<Selection?> selections)
    {
        foreach (var selection in selections)
        {
            Add(selection);
        }
    }

    /// <summary>A step need not misfit by much if the best choice keeps it only by rejecting a run.</summary>
    private bool SavesRun(Selection selection) =>
        Best?.RejectedCount - selection.RejectedCount >= RejectedRuns.ShortestLookAlike;
}
