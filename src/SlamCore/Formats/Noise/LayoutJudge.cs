using SlamBench.LmGraphSlam;
using SlamBench.Optimization;

namespace SlamBench.Formats;

/// <summary>
/// Solves a file under one reading of its noise numbers, so that the readings can be compared by their chi2.
/// </summary>
internal static class LayoutJudge
{
    /// <summary>Readings differ in chi2 by factors, so a rough minimum will do.</summary>
    private static readonly LmOptions Rough = new() { MaxIterations = 25, Tolerance = 1e-4 };

    /// <summary>Null if the descent failed.</summary>
    public static IEstimate? RoughMinimum(FactorGraph graph)
    {
        using var scope = Workspace.Open();
        var refiner = IRefiner.For(graph);
        return refiner.Minimize(Seeding.Relaxed(refiner).Answer ?? graph.DeadReckoning(), Rough).Answer;
    }
}
