namespace SlamBench.Solvers;

/// <summary>
/// Steps that differ from both of their neighbours far more than the rest of the route ever does. A wheel that slips
/// makes one, but so does a sharp corner or a dropped frame. Only a loop can tell which.
/// </summary>
internal static class Leaps
{
    /// <summary>Roughness that more steps than this share is how the robot moves.</summary>
    private const int MostLeaps = 10;

    /// <summary>A leap is this many times as rough as the roughest of the other steps.</summary>
    private const double LeastRatio = 10;

    /// <summary>By step: the motion of the step before it, in the direction of its own edge.</summary>
    public static Dictionary<int, Pose3> Of(FactorGraph graph, Route route)
    {
        List<(int Pose, Pose3 Before, double Shift, double Turn)> steps = [];
        foreach (var part in route.Parts)
        {
            Pose3[] motions = [.. part.SkipLast(1).Select(pose => graph.MotionFrom(route.StepAfter[pose], pose))];
            for (var place = 1; place + 1 < motions.Length; place++)
            {
                var toBefore = motions[place].Between(motions[place - 1]);
                var toAfter = motions[place].Between(motions[place + 1]);
                var shift = Math.Min(toBefore.Position.Length, toAfter.Position.Length);
                var turn = Math.Min(toBefore.Rotation.Radians, toAfter.Rotation.Radians);
                steps.Add((part[place], motions[place - 1], shift, turn));
            }
        }

        var leastShift = LeastLeap(steps.Select(step => step.Shift));
        var leastTurn = LeastLeap(steps.Select(step => step.Turn));
        return steps.Where(step => step.Shift > leastShift || step.Turn > leastTurn)
            .ToDictionary(step => route.StepAfter[step.Pose], step => AlongEdge(step.Pose, step.Before));

        Pose3 AlongEdge(int pose, Pose3 motion) =>
            graph.Topology.PoseEdges[route.StepAfter[pose]].From == pose ? motion : motion.Inverse();
    }

    private static double LeastLeap(IEnumerable<double> roughness) =>
        LeastRatio * roughness.OrderDescending().Skip(MostLeaps).FirstOrDefault(double.PositiveInfinity);
}
