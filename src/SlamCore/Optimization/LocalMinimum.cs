using SlamBench.LmGraphSlam;

namespace SlamBench.Optimization;

internal static class LocalMinimum
{
    /// <summary>One descent by Levenberg-Marquardt, in either space.</summary>
    public static SolveResult Near(FactorGraph graph, IEstimate start, LmOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.InitialDamping);
        using var scope = Workspace.Open();
        return IRefiner.For(graph, options.Residual).Minimize(start, options);
    }
}
