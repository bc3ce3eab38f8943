namespace SlamBench.Cli;

/// <summary>Reasons not to trust an estimate that a solver has returned.</summary>
internal static class FitWarnings
{
    private const int WorstNamed = 5;

    /// <param name="file">What was solved.</param>
    /// <param name="result">With an estimate.</param>
    /// <param name="kept">The measurements that the solver did not reject.</param>
    /// <param name="isProved">Whether the estimate is proved to be their optimum.</param>
    public static IEnumerable<string> Of(GraphFile file, SolveResult result, FactorGraph kept, bool isProved)
    {
        if (result.Message is not null)
        {
            yield return result.Message;
        }

        if (result.Status == SolveStatus.IterationLimit)
        {
            yield return Invariant($"the solver reached its iteration limit after {result.Iterations} steps, ")
                + "so this is not yet a minimum";
        }

        var rejected = result.Rejected?.ToHashSet();
        var (chi2, freedom) = (kept.Chi2(result.Answer!), kept.DegreesOfFreedom);
        if (chi2 > HighestPlausibleChi2(freedom))
        {
            var subject = rejected is null ? "chi2" : "chi2 of what was kept";
            var advice = rejected is null ? ". --solver robust looks for false ones and leaves them out"
                : kept.HasSwitchableEdges ? ". Without --trust nothing, only the switchable edges are doubted"
                : "";
            var causes = isProved
                ? "some measurements are false, or the noise is understated. "
                : "some measurements are false, the noise is understated, or this is not the best minimum. ";
            yield return Invariant($"{subject} is {chi2:0.#} on {freedom} degrees of freedom: ")
                + causes
                + $"The worst are {Worst(file, result.Answer!, rejected ?? [])}{advice}";
            if (kept.Topology.FixedPoses is [var held, ..] && kept.Others.Any(other => other.Vertices.Length == 1))
            {
                yield return $"FIX holds pose {kept.PoseIds[held]} at its vertex value, although priors place the "
                    + "graph too. If the two use different frames, remove the FIX";
            }
        }
    }

    /// <summary>Generous, as stated noise is often somewhat off. A low chi2 is no alarm at all.</summary>
    private static double HighestPlausibleChi2(int freedom)
    {
        const int MeanFactor = 3, Deviations = 5, Margin = 10;
        var deviation = Math.Sqrt(2 * freedom);
        return MeanFactor * freedom + Deviations * deviation + Margin;
    }

    private static string Worst(GraphFile file, IEstimate estimate, HashSet<int> rejected)
    {
        IEnumerable<(double Chi2, int Line)> terms =
            file.RequireMeasurements().Terms(estimate).Zip(file.MeasurementLines());
        var inliers = terms.Where((_, index) => !rejected.Contains(index));
        var worst = inliers.OrderByDescending(term => term.Chi2).Take(WorstNamed);
        return string.Join(", ", worst.Select(term => Invariant($"line {term.Line} (chi2 {term.Chi2:0.#})")));
    }
}
