using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>A public graph in which one step of odometry turns by too much.</summary>
internal static class TurnedStep
{
    /// <summary>The ids of the edges that <c>robust</c> rejects.</summary>
    /// <param name="name">Of the graph.</param>
    /// <param name="from">The pose before the step.</param>
    /// <param name="radians">Its error.</param>
    /// <param name="falseClosures">How many are added between far poses.</param>
    public static (int, int)[] RejectedIn(string name, int from, double radians, int falseClosures)
    {
        var graph = GraphFile.Read(OutsideData.PathOf($"public/{name}.g2o")).RequireMeasurements();
        var step = new Route(graph.Topology).StepAfter[from];
        var turned = new FalseClosure(from, from + 1, graph.MotionOf(step).Compose(Laps.Turn(radians)), step);
        var far = Enumerable.Range(1, falseClosures)
            .Select(i => new FalseClosure(150 * i, 370 * i, Pose3.Identity, step));
        var spoiled = graph.WithOutliers([turned, .. far], [], [step]).Graph;
        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(spoiled);
        return [.. result.Rejected!.Select(index => Laps.IdsOf(spoiled, index))];
    }
}
