using SlamBench.Cli.Commands;
using SlamBench.Solvers;

namespace SlamBench.Cli;

/// <summary>The certificate of solve and evaluate, and the flag that turns it off.</summary>
internal sealed class ProofFlag(SlamCommand command)
{
    /// <summary>The range-bearing optimum of <c>lm</c> lies a little above chi2's, which is no fault.</summary>
    private const double WellAbove = 1.01;

    private readonly Option<bool> skip = command.Flag("--no-certify", "Do not try to prove that chi2 is the least");

    /// <summary>Null if it is not asked for, or there is no finite estimate to try it on.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="graph">The measurements that the estimate is to fit.</param>
    /// <param name="estimate">With all their vertices.</param>
    /// <param name="asksAuto">False if the estimate is <c>auto</c>'s already.</param>
    public Certificate? Try(ParseResult parsed, FactorGraph graph, IEstimate? estimate, bool asksAuto = true)
    {
        if (parsed.GetValue(skip) || estimate is not { IsFinite: true })
        {
            return null;
        }

        try
        {
            return Prover.Run(graph, estimate, asksAuto);
        }
        catch (OutOfMemoryException)
        {
            // The estimate is worth more than its proof.
            Terminal.Warn("there is not enough memory to try the proof of optimality");
            return null;
        }
    }

    /// <param name="facts">Where to add what was found.</param>
    /// <param name="certificate">Null if none was tried.</param>
    /// <param name="scope">Words to put before its summary.</param>
    public static void Report(Facts facts, Certificate? certificate, string scope = "")
    {
        facts.Number("chi2_lower_bound", certificate?.LowerBound).Flag("certified", certificate?.IsCertified == true);
        if (certificate is null)
        {
            return;
        }

        facts.Word("certificate", scope + certificate.Summary);
        if (certificate.IsRefuted && certificate.Chi2 > WellAbove * certificate.BestChi2)
        {
            Terminal.Warn(scope + certificate.Summary);
        }
    }
}
