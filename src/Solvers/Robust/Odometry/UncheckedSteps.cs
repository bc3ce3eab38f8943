using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>The steps that a selection keeps and that lie on none of its loops, so that nothing checks them.</summary>
internal sealed class UncheckedSteps
{
    private readonly DoubtedGraph doubted;

    /// <summary>In the order of the route.</summary>
    private readonly List<int> steps = [];

    /// <summary>By pose: how many of them come before it.</summary>
    private readonly int[] countBefore;

    public UncheckedSteps(DoubtedGraph doubted, Selection selection)
    {
        this.doubted = doubted;
        countBefore = new int[doubted.Graph.PoseCount];
        var onNoLoop = OnNoLoop(selection);
        foreach (var pose in doubted.Route.Parts.SelectMany(part => part))
        {
            countBefore[pose] = steps.Count;
            var step = doubted.Route.StepAfter[pose];
            if (onNoLoop.Contains(step))
            {
                steps.Add(step);
            }
        }
    }

    /// <summary>Whether they include all of a stretch.</summary>
    public bool Contain(Stretch stretch) => countBefore[stretch.To] - countBefore[stretch.From] == stretch.Length;

    /// <summary>Whether a closure spans any.</summary>
    public bool AreUnder(int closure) => AreUnderBoth(closure, closure);

    /// <summary>Whether two closures span one in common.</summary>
    public bool AreUnderBoth(int one, int other)
    {
        var (a, b) = (RangeOf(one), RangeOf(other));
        return Math.Max(a.Start, b.Start) < Math.Min(a.End, b.End);
    }

    /// <summary>Those that all of the closures span. Any two of the closures must span one in common.</summary>
    public List<int> Under(List<int> closures) =>
        steps[closures.Max(one => RangeOf(one).Start)..closures.Min(one => RangeOf(one).End)];

    private HashSet<int> OnNoLoop(Selection selection)
    {
        using var scope = Workspace.Open();
        var kept = doubted.Keeping(selection.IsKept);
        var blocks = BlockGraph.OfMeasurements(kept.Topology, kept.PoseSize, kept.PointSize);
        var isOnLoop = LoopLinks.In(blocks, kept.Topology);
        return [.. doubted.Indices.Where(index => selection.IsKept[index]).Where((_, link) => !isOnLoop[link])];
    }

    /// <summary>It is empty for a closure between two parts.</summary>
    private (int Start, int End) RangeOf(int closure)
    {
        var (earlier, later) = doubted.InRouteOrder(closure);
        var isWithinPart = doubted.Route.PartOf[earlier] == doubted.Route.PartOf[later];
        return isWithinPart ? (countBefore[earlier], countBefore[later]) : default;
    }
}
