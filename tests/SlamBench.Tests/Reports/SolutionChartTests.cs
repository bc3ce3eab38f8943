using SlamBench.Reports.Charts;

namespace SlamBench.Tests;

public class SolutionChartTests
{
    private static readonly Estimate3 Track = GraphFile.Read(Graphs.Ramp).RequireMeasurements().DeadReckoning().InSpace;

    [ChartFact]
    public void The_axes_fit_the_map_however_large_the_ellipses_are()
    {
        var plain = SolutionChart.Of("ramp", Track, null, null, []);
        var loose = SolutionChart.Of("ramp", Track, null, Isotropic(1e6), [(default, new(1e4, 0, 0))]);

        Assert.Equal(3, loose.Panels.Count);
        Assert.Equal(plain.Panels.Select(panel => panel.Plot.Axes.GetLimits()), loose.Panels.Select(panel => panel.Plot.Axes.GetLimits()));
        Assert.Contains(loose.Legend, series => series.Label.EndsWith("at 1/2000 size", StringComparison.Ordinal));
    }

    [ChartFact]
    public void A_rejected_step_is_marked_on_top_of_the_route()
    {
        var figure = SolutionChart.Of("ramp", Track, null, null, [(new(2, 4, 0), new(4, 4, 0))]);

        var top = (ScottPlot.Plottables.Scatter)figure.Panels[0].Plot.PlottableList[^1];

        Assert.Equal([new(3, 4)], top.Data.GetScatterPoints());
    }

    [ChartFact]
    public void A_logarithmic_axis_round_one_value_has_several_ticks()
    {
        Assert.All(Enumerable.Range(1, 100), value =>
        {
            var plot = new Panel("", "", "").LogX([value]).Plot;
            plot.RenderInMemory();
            Assert.InRange(plot.Axes.Bottom.TickGenerator.Ticks.Length, 2, 7);
        });
    }

    [Theory]
    [InlineData(0.01, 1)]
    [InlineData(100, 20)]
    public void A_round_covariance_is_a_circle_in_every_view(double variance, double shrinkage)
    {
        var ellipses = new Ellipses(Track, Isotropic(variance));

        Assert.All([View.Plan, View.Elevation, View.Oblique], view => Assert.All(ellipses.In(view).First().Points, point =>
            Near.Equal(2.4477 * Math.Sqrt(variance) / shrinkage, (point - view.Of(Track.Poses[0].Position)).Length, 1e-4)));
    }

    private static Marginals3 Isotropic(double variance)
    {
        var round = Symmetric3x3.Diagonal(variance, variance, variance);
        return new([.. Track.Poses.Select(_ => new Symmetric6x6(round, round))], []);
    }
}
