using SlamBench.Gates;
using SlamBench.Reports;
using SlamBench.Reports.Charts;
using SlamBench.Results;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>What follows from a row of <see cref="Metrics"/>. A new row is tested here with no more ado.</summary>
public class MetricsTests : Scratch
{
    [Fact]
    public void Every_row_is_stored_summarised_gated_and_drawn_as_it_says()
    {
        Grids.Run(Root, Grids.Small, SolverCatalog.Create("robust"));
        var stored = ResultSet.Load(Root);
        var baseline = With(stored, _ => 0.5);
        var summary = SummaryCsv.Of(new(baseline)).Split('\n')[0].Split(',');
        var charts = new StatisticCharts(new(baseline)).Distributions();

        Assert.Equal(Metrics.All.Count(metric => metric.AxisLabel is not null), charts.DistinctBy(chart => chart.Name).Count());
        Assert.All(Metrics.All, metric =>
        {
            var worse = With(stored, one => one != metric ? 0.5 : metric.Gating == Gating.Share ? 0.25 : 0.75);
            var read = RunsCsv.Read("runs.csv", RunsCsv.Write(worse.Records), stored.Manifest);

            Assert.Equal(worse.Records, read);
            Assert.Equal(metric.HasMean, summary.Contains($"{metric.Column}_mean"));
            if (metric.Gating != Gating.None)
            {
                Assert.Equal([metric.CheckName], Failed(worse));
                Assert.Contains("lost", Failed(With(stored, one => one == metric ? null : 0.5)));
            }
        });

        IEnumerable<string> Failed(ResultSet candidate) =>
            Gate.Compare(baseline, candidate, new()).Checks.Where(check => check.FailsGate).Select(check => check.Name);
    }

    private static ResultSet With(ResultSet results, Func<Metric, double?> valueOf) =>
        new(results.Folder, results.Manifest, results.Records.Select(record => record with { Values = new(valueOf) }));
}
