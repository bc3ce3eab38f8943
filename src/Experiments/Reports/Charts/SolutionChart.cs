using ScottPlot;
using static SlamBench.Reports.Charts.View;

namespace SlamBench.Reports.Charts;

/// <summary>
/// The picture of one solve. Its axes fit the map, whatever ellipses and rejected measurements reach beyond it.
/// </summary>
internal static class SolutionChart
{
    // Beyond these counts, marks are drawn lighter so that they do not merge.
    private const int ManyRejected = 100;
    private const int ManyPoses = 3000;
    private const int ManyLandmarks = 1000;

    public static Figure Of(
        string title,
        IEstimate found,
        IReadOnlyList<Pose3>? truth,
        IMarginals? covariances,
        IReadOnlyList<(Point3 From, Point3 To)> rejected)
    {
        var estimate = found.InSpace;
        var ellipses = covariances is null ? null : new Ellipses(estimate, covariances);
        var opacity = rejected.Count > ManyRejected ? 0.45 : 0.9;
        var outliers = new Series("rejected", Color.FromHex("#D55E00").WithAlpha(opacity)) { Width = 0.7f };

        // A rejected step or a short closure lies under the route, so a few also get a cross on top.
        var crosses = outliers with { Marker = MarkerShape.Eks, Width = 0 };
        var middles = rejected.Count > ManyRejected ? [] : rejected.Select(ends => 0.5 * (ends.From + ends.To));
        var track = Series.Route with { Label = "estimate", Width = estimate.Poses.Length > ManyPoses ? 0.8f : 1.5f };
        var landmarks = estimate.Landmarks.Length > ManyLandmarks
            ? Series.Landmarks with { MarkerSize = 1.5f }
            : Series.Landmarks;

        View[] views = found is Estimate3 ? [Plan, Elevation, Oblique] : [Plan];
        var drawn = Layers(Plan, ellipses)
            .Where(layer => layer.Points.Length > 0)
            .Select(layer => layer.Series)
            .Distinct();
        var key = middles.Any() ? outliers with { Marker = crosses.Marker } : outliers;
        Series[] legend = rejected.Count > 0 ? [.. drawn, key] : [.. drawn];
        return new("solution", title, [.. views.Select(Draw)], legend) { Columns = views.Length };

        Panel Draw(View view)
        {
            var panel = view.Panel(title, [], frame: [.. Layers(view, null).SelectMany(layer => layer.Points)]);
            panel.Segments(outliers, Thin(rejected, MostMarks).Select(ends => (view.Of(ends.From), view.Of(ends.To))));
            Layers(view, ellipses).ForEach(layer => panel.Draw(layer.Series, layer.Points));
            panel.Draw(crosses, middles.Select(view.Of));
            return panel;
        }

        List<(Series Series, Point2[] Points)> Layers(View view, Ellipses? around) =>
        [
            (Series.Truth, view.Track(truth ?? [])),
            .. around?.In(view) ?? [],
            (landmarks, [.. Thin(estimate.Landmarks, MostMarks).Select(view.Of)]),
            (track, view.Track(estimate.Poses)),
            (Series.Start, [view.Of(estimate.Poses[0].Position)]),
        ];
    }
}
