using SlamBench.Problems;
using SlamBench.RfmSlam;
using SlamBench.Solvers;

namespace SlamBench.Statistics;

/// <summary>Whether one map's results agree with the paper's table, and the evidence in words.</summary>
/// <param name="Agrees">Null if the runs cannot say, as those on any map but the authors' never can.</param>
/// <param name="Sentence">The verdict for a reader.</param>
internal sealed record PaperVerdict(bool? Agrees, string Sentence)
{
    /// <summary>
    /// How far RFM-SLAM's error may be from the paper's. Over the full grid, sampling alone moves it by about 5%.
    /// </summary>
    private const double RmseBand = 0.12;

    /// <summary>A run's RMSE scatters by about half its mean.</summary>
    private const double RmseScatter = 0.5;

    private const double Significance = 0.01;
    private const int FewestRuns = 50;

    /// <summary>Null if the paper has nothing to compare these runs with.</summary>
    public static PaperVerdict? Of(Analysis analysis, MapEntry map)
    {
        var rfm = PublishedCells(analysis, map, SolverCatalog.Rfm);
        var baseline = PublishedCells(analysis, map, SolverCatalog.Baseline);
        if (rfm.Length + baseline.Length == 0)
        {
            return null;
        }

        var evidence = new List<(bool Agrees, string Text)>();
        if (rfm.Length > 0 && rfm.All(cell => cell.Tally.Rmse is not null))
        {
            evidence.Add(CompareErrors(rfm));
        }

        evidence.AddRange(new[] { rfm, baseline }.Where(cells => cells.Length > 0).Select(CompareFailures));
        if (ReasonToDoubt(analysis, map, rfm, baseline) is { } doubt)
        {
            return new(null, $"{map.Title}: {doubt}. {string.Join("; ", evidence.Select(item => item.Text))}.");
        }

        var agrees = evidence.TrueForAll(item => item.Agrees);
        var findings = evidence.Select(item =>
            item.Agrees ? item.Text : item.Text + ", which is more than chance explains");
        var verdict = agrees ? "agrees" : "does not agree";
        return new(agrees, $"{map.Title}: {verdict} with the paper. {string.Join("; ", findings)}.");
    }

    private static CellSummary[] PublishedCells(Analysis analysis, MapEntry map, string solver)
    {
        var cells = analysis.Cells.Where(cell => cell.Cell.Map == map.Label && cell.Solver == solver);
        return [.. cells.Where(cell => cell.Published is not null)];
    }

    private static int RunsIn(CellSummary[] cells) => cells.Sum(cell => cell.Tally.Runs);

    private static string? ReasonToDoubt(Analysis analysis, MapEntry map, CellSummary[] rfm, CellSummary[] baseline)
    {
        var grid = analysis.Manifest.Grid;
        if (map.Kind != MapKind.Authors)
        {
            return "its figures depend on where the landmarks lie, "
                + "so only the authors' map (--maps paper) can confirm or contradict the paper's";
        }

        if (Math.Max(RunsIn(rfm), RunsIn(baseline)) < FewestRuns)
        {
            return "too few runs to tell";
        }

        if (grid.Align)
        {
            return "not comparable, as the paper does not align its estimates";
        }

        if (map.FailureThreshold != NamedMap.PaperThreshold)
        {
            return "not comparable, as the failure threshold is not the paper's";
        }

        if (rfm.Length > 0 && grid.RfmWeight != RotationWeight.InverseDeviation)
        {
            return "not comparable, as the rotation weight is not the paper's";
        }

        return null;
    }

    /// <summary>Within the band, or on a small grid within the 99% interval of the two samples.</summary>
    private static (bool, string) CompareErrors(CellSummary[] cells)
    {
        var logRatio = cells.Average(cell => Math.Log(cell.Tally.Rmse!.Value.Value / cell.Published!.Rmse));
        var ratio = Math.Exp(logRatio);
        var inverseRuns = cells.Sum(cell => 1.0 / cell.Tally.Runs + 1.0 / PublishedCell.Runs);
        var standardError = RmseScatter * Math.Sqrt(inverseRuns) / cells.Length;
        var agrees = Math.Abs(ratio - 1) <= RmseBand || Math.Abs(logRatio) <= Interval.Z99 * standardError;
        return (agrees, Invariant($"RFM-SLAM's error is {ratio:0.000} times the paper's"));
    }

    /// <summary>The paper's runs with no solution count as failures, like ours.</summary>
    private static (bool, string) CompareFailures(CellSummary[] cells)
    {
        var ours = cells.Sum(cell => cell.Tally.Failures);
        var ourRuns = RunsIn(cells);
        var theirs = cells.Sum(cell => cell.Published!.Catastrophic + cell.Published.Unsolved);
        var theirRuns = cells.Length * PublishedCell.Runs;
        var agrees = Proportions.ChanceOfSuchRates(ours, ourRuns, theirs, theirRuns) >= Significance;
        var text = Invariant($"{cells[0].Solver} fails in {ours} of {ourRuns} runs ")
            + Invariant($"against the paper's {theirs} of {theirRuns}");
        return (agrees, text);
    }
}
