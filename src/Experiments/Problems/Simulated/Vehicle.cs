namespace SlamBench.Problems;

/// <summary>The authors' bicycle model, steering from waypoint to waypoint without noise.</summary>
internal static class Vehicle
{
    public const double StepLength = 0.5;
    public const double WaypointRadius = 1;
    public const int MostPoses = 1_000_000;

    private const double Wheelbase = 4;
    private const double MostSteering = 60 * Angle.Degree;
    private const double MostSteeringPerStep = 3 * Angle.Degree;

    /// <summary>A few full circles: a vehicle that needs more is orbiting its waypoint.</summary>
    private const int StepsToTurn = 400;

    /// <exception cref="InputException">A waypoint cannot be reached, or the route is too long.</exception>
    public static List<Pose2> Drive(IReadOnlyList<Point2> waypoints)
    {
        List<Pose2> poses = [default];
        var next = 0;
        var steering = 0.0;
        var deadline = Deadline(0);
        while (next < waypoints.Count)
        {
            var pose = poses[^1];
            if ((waypoints[next] - pose.Position).Length < WaypointRadius)
            {
                next++;
                if (next < waypoints.Count)
                {
                    deadline = Deadline(next);
                }
            }

            if (next < waypoints.Count)
            {
                var wanted = Angle.Wrap(Angle.Of(waypoints[next] - pose.Position) - pose.Theta - steering);
                var change = Math.Clamp(wanted, -MostSteeringPerStep, MostSteeringPerStep);
                steering = Math.Clamp(steering + change, -MostSteering, MostSteering);
            }

            var wheels = Rotation2.FromAngle(steering);
            poses.Add(pose.Compose(new(StepLength * wheels.Direction, StepLength * wheels.Sin / Wheelbase)));
            if (poses.Count > MostPoses)
            {
                throw new InputException(Invariant($"the route takes more than the limit of {MostPoses:N0} poses"));
            }

            if (poses.Count > deadline)
            {
                throw new InputException(Invariant($"the vehicle circles waypoint {next + 1} without reaching it; ")
                    + "its turning radius is 4.6 m, so space the waypoints further apart");
            }
        }

        return poses;

        double Deadline(int waypoint) =>
            poses.Count + StepsToTurn + 2 * (waypoints[waypoint] - poses[^1].Position).Length / StepLength;
    }
}
