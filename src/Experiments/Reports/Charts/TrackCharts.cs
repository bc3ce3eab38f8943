using ScottPlot;
using SlamBench.Problems;
using SlamBench.Results;
using static SlamBench.Reports.Charts.View;

namespace SlamBench.Reports.Charts;

/// <summary>The charts that show a grid's runs from above and, in 3D, also from the side and obliquely.</summary>
internal static class TrackCharts
{
    private static readonly Series Seen = Series.Landmarks with { Label = "landmarks seen" };

    public static Figure Maps(IEnumerable<(MapEntry Entry, Map Map)> maps) => new(
        "maps",
        "The true route of each map, and the landmarks that the sensor sees from it.",
        [.. maps.Select(map => MapPanel(map.Entry.Title, map.Map))],
        [Series.Route, Seen, Series.Start]);

    /// <summary>Truth and odometry with each solver's estimate, as in the paper's figures 1 and 2.</summary>
    public static Figure Run(
        string name,
        string caption,
        RunTracks tracks,
        Series truth,
        IReadOnlyList<(Series Solver, string Title)> solvers)
    {
        Series[] looks = [.. solvers.Select(entry => entry.Solver with { Marker = MarkerShape.None })];
        var panels = ViewsOf(tracks).SelectMany(seen =>
        {
            (Series, Point2[] Points)[] shared =
                [(truth, Points(seen.Tracks.Truth)), (Series.Odometry, Points(seen.Tracks.Odometry))];
            (Series, Point2[] Points)[] estimates = [.. looks.Select(look => (look, TrackOf(seen.Tracks, look.Label)))];
            Point2[] frame = [.. shared.Concat(estimates).SelectMany(layer => layer.Points)];
            return solvers.Zip(estimates, (entry, layer) => seen.View.Panel(entry.Title, [.. shared, layer], frame));
        });
        var figure = new Figure(name, caption, [.. panels], [truth, Series.Odometry, .. looks]);
        return tracks.Elevation is null ? figure : figure with { Columns = ColumnsInSpace(solvers.Count) };
    }

    /// <summary>
    /// Each solver's estimate with the graph's loop closures, which are short where it is right. Each has its own
    /// frame.
    /// </summary>
    public static Figure Estimates(
        string name,
        string caption,
        RunTracks tracks,
        Series truth,
        IReadOnlyList<(Series Solver, string Title)> solvers)
    {
        var closures = new Series("loop closures", Color.FromHex("#999999")) { Width = 0.6f };
        truth = truth with { Width = 3, Colour = Color.FromHex("#DDDDDD") };
        Series[] looks = [.. solvers.Select(entry => entry.Solver with { Marker = MarkerShape.None, Width = 0.9f })];
        var panels = ViewsOf(tracks).SelectMany(seen => solvers.Zip(looks, (entry, look) =>
        {
            var track = TrackOf(seen.Tracks, look.Label);
            var trueTrack = Points(seen.Tracks.Truth);
            var panel = seen.View.Panel(entry.Title, [(truth, trueTrack)], [.. track, .. trueTrack]);
            var closureEnds = tracks.Closures.Chunk(2).Where(ends => ends.Max() < track.Length);
            panel.Segments(closures, closureEnds.Select(ends => (track[ends[0]], track[ends[1]])));
            panel.Draw(look, track);
            return panel;
        }));
        Series[] legend =
        [
            .. looks.Select(look => look with { Width = 2 }),
            .. tracks.Closures is [] ? [] : new[] { closures },
            .. tracks.Truth is [] ? [] : new[] { truth },
        ];
        var columns = tracks.Elevation is null ? ColumnsInPlane(solvers.Count) : ColumnsInSpace(solvers.Count);
        return new(name, caption, [.. panels], legend) { Columns = columns };
    }

    private static Panel MapPanel(string title, Map map)
    {
        var truth = new Scenario(map).Plan;
        var landmarks = Thin(truth.Landmarks, MostMarks);
        var route = Plan.Track([.. truth.Poses.Select(Pose3.Of)]);
        return Plan.Panel(title, [(Seen, landmarks), (Series.Route, route), (Series.Start, [default])]);
    }

    private static (View View, RunTracks Tracks)[] ViewsOf(RunTracks tracks) => tracks.Elevation is { } side
        ? [(Plan, tracks), (Elevation, side), (Oblique, Obliquely(tracks, side))]
        : [(Plan, tracks)];

    private static RunTracks Obliquely(RunTracks plan, RunTracks side)
    {
        var solvers = plan.Solvers.ToDictionary(
            track => track.Key,
            track => Project(track.Value, side.Solvers.GetValueOrDefault(track.Key, [])));
        return new(Project(plan.Truth, side.Truth), Project(plan.Odometry, side.Odometry), solvers);

        static double[] Project(double[] xy, double[] xz) =>
        [
            .. Points(xy).Zip(Points(xz), (above, beside) => Oblique.Of(new(above.X, above.Y, beside.Y)))
                .SelectMany(point => new[] { point.X, point.Y }),
        ];
    }

    /// <summary>Rows of three, except that four panels make a square.</summary>
    private static int ColumnsInPlane(int solvers) => solvers == 4 ? 2 : Math.Min(solvers, 3);

    /// <summary>A row for each view, or the three views of one solver side by side.</summary>
    private static int ColumnsInSpace(int solvers) => solvers == 1 ? 3 : Math.Min(solvers, 4);

    private static Point2[] TrackOf(RunTracks tracks, string solver) =>
        Points(tracks.Solvers.GetValueOrDefault(solver, []));

    private static Point2[] Points(double[] flat) => [.. flat.Chunk(2).Select(pair => new Point2(pair[0], pair[^1]))];
}
