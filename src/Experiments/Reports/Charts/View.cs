namespace SlamBench.Reports.Charts;

/// <summary>A parallel projection of space onto the page, at one scale in both directions.</summary>
/// <param name="Title">Null for the view that carries the figure's own title.</param>
/// <param name="Right">The unit vector that runs across the page, and its name.</param>
/// <param name="Up">The one that runs up it.</param>
internal sealed record View(string? Title, (Point3 Axis, string Name) Right, (Point3 Axis, string Name) Up)
{
    public const int MostMarks = 5000;

    public static View Plan { get; } = new(null, (new(1, 0, 0), "x"), (new(0, 1, 0), "y"));

    public static View Elevation { get; } = new("from the side", (new(1, 0, 0), "x"), (new(0, 0, 1), "z"));

    /// <summary>From 30° above and turned by 30°, so that neither storeys nor streets hide one another.</summary>
    public static View Oblique { get; } = new(
        "obliquely, from 30° above",
        (new(Math.Sqrt(3) / 2, 0.5, 0), "across"),
        (new(-0.25, Math.Sqrt(3) / 4, Math.Sqrt(3) / 2), "up"));

    public static T[] Thin<T>(IReadOnlyList<T> items, int most) =>
        [.. items.Where((_, i) => i % (items.Count / most + 1) == 0 || i == items.Count - 1)];

    public Point2 Of(Point3 point) => new(Right.Axis.Dot(point), Up.Axis.Dot(point));

    public Symmetric2x2 Of(in Symmetric3x3 covariance)
    {
        var upward = Matrix3.Of(covariance) * Up.Axis;
        return new(Matrix3.Of(covariance).Quadratic(Right.Axis), Right.Axis.Dot(upward), Up.Axis.Dot(upward));
    }

    public Point2[] Track(IReadOnlyList<Pose3> poses) =>
        [.. Thin(poses, 4 * MostMarks).Select(pose => Of(pose.Position))];

    /// <summary>The layers on axes that fit the frame, or else all of them.</summary>
    public Panel Panel(string title, IReadOnlyList<(Series Series, Point2[] Points)> layers, Point2[]? frame = null)
    {
        var panel = new Panel(Title ?? title, $"{Right.Name} (m)", $"{Up.Name} (m)");
        panel.ToScale([.. (frame ?? layers.SelectMany(layer => layer.Points)).DefaultIfEmpty()]);
        foreach (var (series, points) in layers)
        {
            panel.Draw(series, points);
        }

        return panel;
    }
}
