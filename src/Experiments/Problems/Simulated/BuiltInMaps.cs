using System.Collections.Immutable;

namespace SlamBench.Problems;

/// <summary>
/// The maps that are generated in code. Stored baselines identify them by their coordinates, so those must never
/// change.
/// </summary>
internal static class BuiltInMaps
{
    /// <summary>How far a landmark may lie from its grid point, as a fraction of the spacing.</summary>
    private const double Jitter = 0.25;

    /// <summary>The spacing of the landmarks' grid, in metres.</summary>
    private const double M1Spacing = 5.5, M2Spacing = 4.4;

    /// <summary>
    /// A look-alike of the paper's M1: a small loop, then a large one that ends beside the earlier track.
    /// </summary>
    public static Map M1()
    {
        Point2[] route =
        [
            new(0, 0), new(20, -10), new(30, -50), new(48, -76), new(72, -40), new(60, 20), new(0, -32),
            new(-36, -46), new(-50, 30), new(-15, 64), new(18, 62), new(33, 32), new(39, 5),
        ];
        var grid = GridPointsIn(M1Spacing, new(-100, -100), new(100, 100));
        return new([.. route], JitteredGrid("M1", M1Spacing, grid));
    }

    /// <summary>
    /// A look-alike of the paper's M2: four 50 m loops around a central square, returning to the start.
    /// </summary>
    public static Map M2()
    {
        Point2[] route =
        [
            new(0, 0), new(50, 0), new(50, 50), new(0, 50), new(0, -100), new(50, -100), new(50, -50),
            new(-100, -50), new(-100, -100), new(-50, -100), new(-50, 50), new(-100, 50), new(-100, 0), new(0, 0),
        ];
        var grid = GridPointsIn(M2Spacing, new(-115, -115), new(65, 65));
        return new([.. route], JitteredGrid("M2", M2Spacing, grid));
    }

    /// <summary>
    /// About <paramref name="poses"/> poses with M2's density of landmarks: zigzag rows, driven back and forth, whose
    /// corners touch the row before. The route fills a square with 50 m loops.
    /// </summary>
    public static Map Lattice(int poses)
    {
        const double Pitch = 36;
        var legs = (int)(poses * Vehicle.StepLength / (Pitch * Math.Sqrt(2))) + 2;
        var legsPerRow = 2 * (int)Math.Ceiling(Math.Sqrt(legs) / 2);
        var corners = new List<Point2>();
        for (var leg = 0; leg <= legs + legsPerRow; leg++)
        {
            // Odd rows mirror the row before, so that their low corners meet its high ones.
            var row = leg / (legsPerRow + 1);
            var step = leg % (legsPerRow + 1);
            var column = row % 2 == 0 ? step : legsPerRow - step;
            corners.Add(new(Pitch * column, Pitch * (row + (column + row) % 2)));
        }

        var withoutRepeats = corners.Where((corner, i) => i == 0 || corner != corners[i - 1]);
        var (route, track) = CutAt([.. withoutRepeats], poses);

        // Landmarks stand only near the track, which is sampled every few poses.
        const int Stride = 8;
        var margin = new Point2(12, 12);
        var nearTrack = track.Where((_, i) => i % Stride == 0)
            .SelectMany(pose => GridPointsIn(M2Spacing, pose.Position - margin, pose.Position + margin))
            .Distinct();
        return new(route, JitteredGrid("lattice", M2Spacing, nearTrack));
    }

    /// <summary>
    /// About <paramref name="poses"/> poses, lapping one 40 m square. Each landmark is seen again on every lap.
    /// </summary>
    public static Map Laps(int poses)
    {
        // An underestimate, so that the route is long enough to be cut.
        const int PosesPerSide = 75;
        Point2[] square = [new(0, 0), new(40, 0), new(40, 40), new(0, 40)];
        var corners = Enumerable.Range(0, poses / PosesPerSide + 3).Select(corner => square[corner % square.Length]);
        var (route, _) = CutAt([.. corners], poses);
        var grid = GridPointsIn(M2Spacing, new(-15, -15), new(55, 55));
        return new(route, JitteredGrid("laps", M2Spacing, grid));
    }

    /// <summary>Ends a route that is too long where the vehicle is after so many poses.</summary>
    private static (ImmutableArray<Point2> Route, List<Pose2> Track) CutAt(List<Point2> corners, int poses)
    {
        var track = Vehicle.Drive(corners)[..poses];
        var reached = 0;
        foreach (var pose in track)
        {
            if ((corners[reached] - pose.Position).Length < Vehicle.WaypointRadius)
            {
                reached++;
            }
        }

        // Just past a corner, the end would lie inside the turning circle.
        const double ShortestLastLeg = 20;
        var end = track[^1].Position;
        var isJustPastCorner = (end - corners[reached - 1]).Length < ShortestLastLeg;
        return (isJustPastCorner ? [.. corners[..reached]] : [.. corners[..reached], end], track);
    }

    private static IEnumerable<(int Column, int Row)> GridPointsIn(double spacing, Point2 low, Point2 high) =>
        from column in Between(low.X / spacing, high.X / spacing)
        from row in Between(low.Y / spacing, high.Y / spacing)
        select (column, row);

    private static IEnumerable<int> Between(double low, double high) =>
        Enumerable.Range((int)Math.Ceiling(low), (int)(Math.Floor(high) - Math.Ceiling(low)) + 1);

    private static ImmutableArray<Point2> JitteredGrid(
        string name, double spacing, IEnumerable<(int Column, int Row)> points) =>
        [.. points.Select(point => spacing * Jittered(name, point.Column, point.Row))];

    private static Point2 Jittered(string name, int column, int row)
    {
        var noise = new NoiseStream(new StreamKey().With(name).With(column).With(row));
        return new(column + Jitter * noise.Symmetric(), row + Jitter * noise.Symmetric());
    }
}
