namespace SlamBench.Solvers;

/// <summary>A candidate that was admitted for want of a safe one, and the selection before that.</summary>
internal sealed record Gamble(int Index, double LogOdds, Selection Before);

/// <summary>The gambles of one <see cref="Growth"/>.</summary>
/// <param name="doubted">The graph.</param>
/// <param name="putOff">A candidate to gamble on only when there is no other.</param>
internal sealed class Gambling(DoubtedGraph doubted, int? putOff = null)
{
    private readonly HashSet<int> waiting = [];
    private bool hasReleased;

    /// <summary>Those that little else checked, and that are worth a second guess.</summary>
    public List<Gamble> Weighty { get; } = [];

    /// <summary>
    /// Whether it is held back behind a gamble on its short run. One closure of a look-alike place can still be evicted
    /// when true loops contradict it, but all of them together would hold one another up.
    /// </summary>
    public bool IsWaiting(int index) => waiting.Contains(index);

    /// <summary>Holds nothing back from now on.</summary>
    public void Release()
    {
        waiting.Clear();
        hasReleased = true;
    }

    /// <summary>At most so many of the candidates, which come the likeliest first.</summary>
    public List<int> On(List<Scored> likely, int count, Selection before, OutlierModel model)
    {
        var inTurn = likely.FindAll(one => one.Index != putOff || likely.Count == 1);
        if (inTurn is [var first, _, ..] && IsWeighty(first.Innovation, before, model))
        {
            Weighty.Add(new(first.Index, first.LogOdds, before.Copy()));
        }

        List<int> taken = [];
        foreach (var index in inTurn.Select(one => one.Index))
        {
            if (taken.Count < count && !IsWaiting(index))
            {
                taken.Add(index);
                waiting.UnionWith(hasReleased ? [] : doubted.Company.ShortRunOf(index).Except([index]));
            }
        }

        return taken;
    }

    /// <summary>A large graph is dear to grow again, so there it must also miss by enough to move the map.</summary>
    private bool IsWeighty(Innovation one, Selection before, OutlierModel model)
    {
        var error = Comparison.Of(doubted, before.InSpace, one.Index).Error;
        var metres = error.Shift.Length + error.Turn.Length * model.MapSize;
        return one.IsLoose(doubted.Graph.PoseSize) && (!doubted.IsLarge || metres > MapDistance.NoticeableOn(model));
    }
}
