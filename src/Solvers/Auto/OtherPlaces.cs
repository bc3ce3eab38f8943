using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// Looks at a minimum for <see cref="Bodies"/> that could lie elsewhere: better, about as well, or anywhere along a
/// turn.
/// </summary>
internal sealed class OtherPlaces
{
    /// <summary>A rise in chi2 of less than three standard deviations rules nothing out.</summary>
    private const double Undecided = 9;

    /// <summary>
    /// A rigid move overstates the rise, as the rest does not give way. It is followed if its rise is less than this
    /// many times <see cref="Undecided"/>, on top of a share of the cost.
    /// </summary>
    private const double RigidRise = 30;

    /// <summary>A body is loose if a third of a radian, or of its distance, is within one standard deviation.</summary>
    private const double LeastStiffness = 9;

    private const double SameCost = 1e-6;

    private const int MostDescents = 6, MostNamed = 5;

    /// <summary>A pivot of less than this share of its diagonal entry is a direction that nothing measures.</summary>
    private const double LeastPivot = 1e-11;

    private static readonly LmOptions Descent = LmOptions.Quick with { MaxIterations = 60, Patience = 12 };

    private readonly IRefiner refiner;
    private readonly FactorGraph graph;
    private readonly IEstimate minimum;
    private readonly BodyPlacer placer;
    private readonly List<(int Body, double Rise)> mirrored = [];

    public OtherPlaces(IRefiner refiner, SolveResult found)
    {
        (this.refiner, graph, minimum) = (refiner, refiner.Dataset, found.Answer!);
        placer = graph.PlacerAt(minimum);
        var margin = Undecided * Math.Max(found.Cost / Math.Max(graph.DegreesOfFreedom, 1), 1);
        bool IsPromising(Placing other) => other.Cost < 2 * other.CostWhereItIs + RigidRise * margin;
        var alone = placer.Movable.Select(placer.Alternative).OfType<Placing>().Where(IsPromising)
            .OrderBy(other => other.Cost - other.CostWhereItIs)
            .Take(MostDescents);
        Placing[][] moves = [.. alone.Select(other => new[] { other }), [.. OfLinkedBeacons().Where(IsPromising)]];
        foreach (var move in moves.Where(move => move.Length > 0))
        {
            var moved = graph.PlacerAt(Better?.Answer ?? minimum);
            Array.ForEach(move, other => moved.Move(other.Body, other.Motion));
            var cost = Better?.Cost ?? found.Cost;
            var trial = refiner.Minimize(moved.Estimate, Descent with { CostToBeat = cost + margin });
            Work = trial.After(Work);
            if (trial.Cost < cost - SameCost * Math.Max(cost, 1))
            {
                Better = trial;
            }
            else if (trial.Cost < cost + margin)
            {
                var elsewhere = move.Where(other => placer.Differs(other.Body, trial.Answer!));
                mirrored.AddRange(elsewhere.Select(other => (other.Body, Math.Max(trial.Cost - cost, 0))));
            }
        }
    }

    /// <summary>A lower minimum; null if none was found.</summary>
    public SolveResult? Better { get; }

    public SolveResult Work { get; } = new(SolveStatus.Failed, null);

    /// <summary>Null if every body has one place.</summary>
    public string? Warning
    {
        get
        {
            // Planes hold a body too, but its fit does not know them.
            var loose = graph.Topology.Planes.IsEmpty
                ? placer.Movable.FindAll(body => placer.Stiffness(body) < LeastStiffness)
                : [];
            var twofold = mirrored.DistinctBy(one => one.Body).Where(one => !loose.Contains(one.Body)).ToList();
            List<string> doubts = [];
            if (loose.Count > 0)
            {
                doubts.Add($"the measurements leave {NamesOf(loose)} free to turn or slide, or nearly so");
            }
            else if (graph.Topology.LooseLinks.Any() && !refiner.FactorizeAt(minimum, LeastPivot))
            {
                doubts.Add("the measurements leave some robots and landmarks free to turn together");
            }

            if (twofold.Count > 0)
            {
                var rise = FormattableString.Invariant($"{twofold.Min(one => one.Rise):0.##}");
                doubts.Add($"a mirror image or another place of {NamesOf(twofold.ConvertAll(one => one.Body))} "
                    + $"fits about as well (chi2 rises by {rise})");
            }

            return doubts.Count == 0
                ? null
                : $"{string.Join(", and ", doubts)}, so that part of the estimate is arbitrary";
        }
    }

    /// <summary>The warning for any solver's estimate, from the minimum that is nearest to it.</summary>
    public static string? WarningAt(FactorGraph graph, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        var refiner = IRefiner.For(graph, keepsBits: false);
        var nearest = refiner.Minimize(estimate, Descent);
        return nearest.Answer is null ? null : new OtherPlaces(refiner, nearest).Warning;
    }

    /// <summary>
    /// Beacons that range one another can only be mirrored together. These are their other places without such ranges.
    /// </summary>
    private IEnumerable<Placing> OfLinkedBeacons()
    {
        var links = graph.Others.Index()
            .Where(other => other.Item.Vertices is [{ Type: VertexType.Landmark }, { Type: VertexType.Landmark }])
            .ToList();
        if (links.Count == 0)
        {
            return [];
        }

        var beacons = links.SelectMany(link => link.Item.Vertices).ToHashSet();
        var unlinked = graph.Without(links.Select(link => graph.Topology.EdgeAndSightingCount + link.Index))
            .PlacerAt(minimum);
        return placer.Movable.Where(body => beacons.Contains(placer.FirstOf(body)))
            .Select(unlinked.Alternative)
            .OfType<Placing>();
    }

    private string NamesOf(List<int> bodies)
    {
        var names = bodies.Take(MostNamed).Select(placer.FirstOf).Select(first =>
            $"{(first.IsPose ? "the route of pose" : "landmark")} {graph.Topology.IdOf(first)}");
        var more = bodies.Count > MostNamed ? FormattableString.Invariant($" and {bodies.Count - MostNamed} more") : "";
        return string.Join(", ", names) + more;
    }
}
