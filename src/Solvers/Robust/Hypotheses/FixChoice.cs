namespace SlamBench.Solvers;

/// <summary>Which of a graph's priors, ranges, bearings and plane sightings are kept, and how well they fit.</summary>
/// <param name="IsTrue">For each of them.</param>
/// <param name="Estimate">At the minimum of what is kept.</param>
/// <param name="Chi2">Of what is kept.</param>
/// <param name="Cost">That, plus for each rejected one the chi2 from which it is rejected.</param>
/// <param name="NoiseScale">The true variances as a multiple of the stated ones.</param>
internal sealed record FixChoice(bool[] IsTrue, IEstimate Estimate, double Chi2, double Cost, double NoiseScale)
{
    /// <summary>The numbers, among the fixes, of those that it keeps and another choice does not.</summary>
    public List<int> KeptBeyond(FixChoice other) =>
        [.. Enumerable.Range(0, IsTrue.Length).Where(fix => IsTrue[fix] && !other.IsTrue[fix])];

    /// <summary>The numbers of the rejected among the measurements of a graph that has all of the fixes.</summary>
    public IEnumerable<int> RejectedIn(FactorGraph graph) =>
        IsTrue.Index().Where(fix => !fix.Item).Select(fix => graph.Topology.EdgeAndSightingCount + fix.Index);
}
