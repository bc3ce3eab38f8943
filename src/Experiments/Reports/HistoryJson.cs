using SlamBench.Files;
using SlamBench.Statistics;

namespace SlamBench.Reports;

/// <summary>
/// <c>benchmark.json</c>: each solver's headline figures, as github-action-benchmark's <c>customSmallerIsBetter</c>
/// reads them.
/// </summary>
internal static class HistoryJson
{
    public static string Of(Analysis analysis) => JsonFile.Write(
        from solver in analysis.SolversOn(null)
        where solver.Tally.Runs > 0
        from figure in Figures(analysis, solver)
        where figure.Value is { } value && double.IsFinite(value)
        let runs = Words.Count(solver.Tally.Runs, "run")
        select new { Name = $"{solver.Solver}: {figure.Name}", figure.Unit, figure.Value, Extra = runs });

    private static (string Name, string Unit, double? Value)[] Figures(Analysis analysis, SolverSummary solver) =>
    [
        .. from record in solver.Tally.Records
           group record.RmsePosition by Words.ErrorName(analysis.Manifest.MapOf(record.Map)) into errors
           select (errors.Key, "m", errors.Average()),
        ("RMSE over the floor", "ratio", solver.FloorRatio),
        ("chi2", "chi2", solver.Tally.Median(record => record.Chi2)),
        ("chi2 gap", "%", 100 * solver.Tally.Mean(record => record.GapBeforeRounding)),
        ("failures", "runs", solver.Tally.Failures),
        ("iterations", "steps", solver.Tally.Mean(record => record.Iterations)),
        ("time", "ms", 1000 * solver.MedianSeconds),
    ];
}
