using System.Collections.Immutable;

namespace SlamBench.Problems;

/// <summary>A route to drive and the landmarks around it.</summary>
internal sealed record Map(ImmutableArray<Point2> Waypoints, ImmutableArray<Point2> Landmarks)
{
    /// <summary>
    /// The length of the waypoint polyline from the origin, which is how the paper measures its routes.
    /// </summary>
    public double RouteLength =>
        Waypoints.Select((waypoint, i) => (waypoint - (i == 0 ? default : Waypoints[i - 1])).Length).Sum();

    /// <summary>Tells maps apart by their coordinates, wherever those were read from.</summary>
    public string Fingerprint
    {
        get
        {
            var key = new StreamKey().With(Waypoints.Length);
            foreach (var point in Waypoints.Concat(Landmarks))
            {
                key = key.With(point.X).With(point.Y);
            }

            return Invariant($"{key.Value:x16}");
        }
    }
}
