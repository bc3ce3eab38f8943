namespace SlamBench.Cli;

/// <summary>Reasons not to trust an estimate that a solver has returned.</summary>
internal static class FitWarnings
{
    private const int WorstNamed = 5;

    public static IEnumerable<string> Of(GraphFile file, SolveResult result, double chi2, int freedom)
    {
        if (result.Message is not null)
        {
            yield return result.Message;
        }

        if (result.Status == SolveStatus.IterationLimit)
        {
            yield return Invariant($"the solver reached its iteration limit after {result.Iterations} steps, so this is not yet a minimum");
        }

        var (dataset, rejected) = (file.RequireMeasurements(), result.Rejected?.ToHashSet());
        if (rejected is not null)
        {
            var kept = dataset.Keeping([.. Enumerable.Range(0, dataset.Topology.MeasurementCount).Select(index => !rejected.Contains(index))]);
            (chi2, freedom) = (result.Cost, kept.DegreesOfFreedom);
        }

        // Stated noise is often somewhat off, and a low chi2 is no alarm at all.
        if (chi2 > 3 * freedom + 5 * Math.Sqrt(2 * freedom) + 10)
        {
            var (subject, advice) = rejected is null ? ("chi2", ". --solver robust looks for false ones and leaves them out") : ("chi2 of what was kept", "");
            yield return Invariant($"{subject} is {chi2:0.#} on {freedom} degrees of freedom: some measurements are false, the noise is understated, ")
                + $"or this is not the best minimum. The worst are {Worst(file, result.Answer!, rejected ?? [])}{advice}";
        }
    }

    private static string Worst(GraphFile file, IEstimate estimate, HashSet<int> rejected)
    {
        var terms = file.RequireMeasurements().Terms(estimate).Zip(file.MeasurementLines()).Where((_, index) => !rejected.Contains(index));
        var worst = terms.OrderByDescending(term => term.First).Take(WorstNamed);
        return string.Join(", ", worst.Select(term => Invariant($"line {term.Second} (chi2 {term.First:0.#})")));
    }
}
