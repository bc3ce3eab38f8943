namespace SlamBench.Solvers;

/// <summary>Gathers the <see cref="Balance"/> of pose edges, so that no innovation has to carry its own.</summary>
internal sealed class BalanceTally
{
    private readonly List<double> turnScales = [];

    public Balance Sum { get; private set; }

    /// <summary>Of the median closure. A false closure or step strains turns too, but only on its own loops.</summary>
    public double UsualTurnScale => Quantiles.Median(turnScales);

    public void Add(Balance ofEdge, bool isClosure)
    {
        Sum += ofEdge;
        if (isClosure)
        {
            turnScales.Add(ofEdge.TurnScale);
        }
    }
}
