namespace SlamBench.Model;

/// <summary>What the solves on one thread have done so far, for another thread to show.</summary>
internal sealed class SolveProgress
{
    [field: ThreadStatic]
    public static SolveProgress? Current { get; set; }

    public int Factorizations { get; private set; }

    /// <summary>Of the latest step of Levenberg-Marquardt; NaN before the first.</summary>
    public double Cost { get; set; } = double.NaN;

    public void CountFactorization() => Factorizations++;
}
