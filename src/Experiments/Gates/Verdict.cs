namespace SlamBench.Gates;

internal enum Verdict
{
    Pass,
    Fail,

    /// <summary>The data cannot say whether the tolerance is kept.</summary>
    Inconclusive,

    /// <summary>The solver does not report this quantity.</summary>
    Skipped,
}

internal static class Verdicts
{
    /// <summary>A check is inconclusive if a failure is neither shown nor ruled out.</summary>
    public static Verdict Of(bool fails, bool mayFail)
    {
        if (fails)
        {
            return Verdict.Fail;
        }

        return mayFail ? Verdict.Inconclusive : Verdict.Pass;
    }
}
