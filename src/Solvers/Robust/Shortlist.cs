namespace SlamBench.Solvers;

/// <summary>A settled selection with the log of its evidence.</summary>
internal readonly record struct Judged(Selection Selection, double Evidence);

/// <summary>The different selections that the hypotheses have settled on.</summary>
internal sealed class Shortlist(Judge judge, FalseStep falseStep)
{
    private readonly List<Selection> settled = [];

    public int Count => settled.Count;

    public Selection? Best => settled.MaxBy(judge.EvidenceOf);

    /// <summary>The one that rejects nothing, if that has been tried.</summary>
    public Selection? OfAll => settled.Find(one => one.KeepsAll);

    /// <summary>The best first.</summary>
    public List<Judged> Ranked =>
        [.. settled.Select(one => new Judged(one, judge.EvidenceOf(one))).OrderByDescending(one => one.Evidence)];

    /// <summary>Returns whether it is new. A lower minimum of the same inliers replaces a higher one.</summary>
    public bool Add(Selection? selection)
    {
        if (selection?.Fit is not { } fit
            || !settled.Where(selection.KeepsSameAs).All(twin => twin.Fit!.LiesAbove(fit))
            || !falseStep.StillStands(selection))
        {
            return false;
        }

        settled.RemoveAll(selection.KeepsSameAs);
        settled.Add(selection);
        return true;
    }

    /// <summary>Returns whether any is new.</summary>
    public bool AddAll(IEnumerable<Selection?> selections) => selections.Count(Add) > 0;
}
