namespace SlamBench.Problems;

/// <summary>A landmark in view, with its true range and bearing.</summary>
internal readonly record struct View(int Pose, int Landmark, double Range, double Bearing);

/// <summary>The authors' range-bearing sensor: it sees the half-disc ahead.</summary>
internal static class Sensor
{
    public const double Reach = 8;

    /// <summary>Leaves room in a graph file for the longest route's poses and edges.</summary>
    private const int MostViews = 3_000_000;

    /// <summary>Ordered by pose and then by landmark.</summary>
    public static List<View> Scan(IReadOnlyList<Pose2> poses, IReadOnlyList<Point2> landmarks)
    {
        var landmarksIn = Enumerable.Range(0, landmarks.Count).ToLookup(landmark => CellOf(landmarks[landmark]));
        var views = new List<View>();
        (long, long)? cell = null;
        int[] nearby = [];
        for (var pose = 0; pose < poses.Count; pose++)
        {
            var (column, row) = CellOf(poses[pose].Position);
            if (cell != (column, row))
            {
                cell = (column, row);
                nearby = [.. CellsAround(column, row).SelectMany(neighbour => landmarksIn[neighbour]).Order()];
            }

            var toLocal = poses[pose].Rotation.Inverse;
            foreach (var landmark in nearby)
            {
                var local = toLocal * (landmarks[landmark] - poses[pose].Position);
                if (local.X > 0 && local.Length < Reach)
                {
                    views.Add(new(pose, landmark, local.Length, Angle.Of(local)));
                }
            }

            if (views.Count > MostViews)
            {
                throw new InputException(Invariant($"the map gives more than the limit of {MostViews:N0} sightings"));
            }
        }

        return views;
    }

    private static (long, long) CellOf(Point2 point) =>
        ((long)Math.Floor(point.X / Reach), (long)Math.Floor(point.Y / Reach));

    /// <summary>A cell is as wide as the sensor's reach, so all that is in view lies in these 3 × 3.</summary>
    private static IEnumerable<(long, long)> CellsAround(long column, long row) =>
        Enumerable.Range(0, 9).Select(i => (column + i % 3 - 1, row + i / 3 - 1));
}
