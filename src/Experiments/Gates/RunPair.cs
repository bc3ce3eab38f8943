using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Gates;

/// <summary>One solver's rows for one run, from both sides.</summary>
internal sealed record RunPair(RunRecord Baseline, RunRecord Candidate)
{
    public RunKey Key => Baseline.Key;

    public bool BothSolved => Baseline.IsSolved && Candidate.IsSolved;

    /// <summary>How far chi2 surely fell: both as written and before rounding. Zero if either side has none.</summary>
    public double Chi2Fall
    {
        get
        {
            var asWritten = Baseline.Chi2 - Candidate.Chi2 ?? 0;
            var beforeRounding = Baseline.Chi2BeforeRounding - Candidate.Chi2BeforeRounding ?? 0;
            return asWritten * beforeRounding > 0 ? Math.MinMagnitude(asWritten, beforeRounding) : 0;
        }
    }

    /// <summary>The pair with no more change in chi2 than <see cref="Chi2Fall"/>.</summary>
    public RunPair WithoutRounding => Baseline.Chi2Rounding is null && Candidate.Chi2Rounding is null
        ? this
        : this with { Candidate = Candidate with { Chi2 = Candidate.Chi2 is null ? null : Baseline.Chi2 - Chi2Fall } };

    public bool Chi2RoseOnlyByRounding(double tolerance) =>
        Candidate.Chi2 - Baseline.Chi2 > Chi2Margin(tolerance) && !Chi2Rose(tolerance);

    public bool Chi2Fell(double tolerance) => Chi2Fall > Chi2Margin(tolerance);

    public bool Chi2Rose(double tolerance) => -Chi2Fall > Chi2Margin(tolerance);

    /// <summary>Never below a thousandth or so: the chi2 of exact data is all rounding.</summary>
    private double Chi2Margin(double tolerance) => tolerance * Math.Max(Baseline.Chi2 ?? 0, 1);
}
