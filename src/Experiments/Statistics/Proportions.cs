using MathNet.Numerics;

namespace SlamBench.Statistics;

internal static class Proportions
{
    /// <summary>Fisher's exact test, two-sided by doubling the smaller tail.</summary>
    public static double ChanceOfSuchRates(int hitsA, int runsA, int hitsB, int runsB)
    {
        var hits = hitsA + hitsB;
        var lowerTail = Enumerable.Range(0, hitsA + 1).Sum(Hypergeometric);
        var upperTail = Enumerable.Range(hitsA, hitsB + 1).Sum(Hypergeometric);
        return Math.Min(1, 2 * Math.Min(lowerTail, upperTail));

        double Hypergeometric(int inA) => Math.Exp(
            SpecialFunctions.BinomialLn(runsA, inA)
            + SpecialFunctions.BinomialLn(runsB, hits - inA)
            - SpecialFunctions.BinomialLn(runsA + runsB, hits));
    }
}
