namespace SlamBench.Solvers;

/// <summary>Which of a graph's priors, ranges, bearings and plane sightings are kept, and how well they fit.</summary>
/// <param name="IsTrue">For each of them.</param>
/// <param name="Estimate">At the minimum of what is kept.</param>
/// <param name="Cost">Its chi2, plus for each rejected one the chi2 from which that is rejected.</param>
/// <param name="NoiseScale">The true variances as a multiple of the stated ones.</param>
internal sealed record FixChoice(bool[] IsTrue, IEstimate Estimate, double Cost, double NoiseScale)
{
    /// <summary>Their numbers among the measurements of a graph that has all of the fixes.</summary>
    public IEnumerable<int> RejectedIn(FactorGraph graph) =>
        IsTrue.Index().Where(fix => !fix.Item).Select(fix => graph.Topology.EdgeAndSightingCount + fix.Index);
}
