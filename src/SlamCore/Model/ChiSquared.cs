namespace SlamBench.Model;

/// <summary>The one measure of fit by which all solvers are compared.</summary>
public static class ChiSquared
{
    /// <summary>
    /// The sum of weighted squared errors, with no factor ½: g2o's errors for pose edges and Cartesian sightings,
    /// and the smooth residual (<see cref="RangeBearing.ToSmooth"/>) for range-bearing ones.
    /// </summary>
    /// <exception cref="InputException">The estimate lacks a vertex of the dataset.</exception>
    public static double Of(Dataset dataset, Estimate estimate)
    {
        estimate = estimate.ArrangedFor(dataset);
        var poses = estimate.Poses;
        var rotations = new Rotation2[poses.Length];
        for (var i = 0; i < poses.Length; i++)
        {
            rotations[i] = poses[i].Rotation;
        }

        var sum = 0.0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            sum += edge.Information.Quadratic(edge.Error(poses[edge.From], rotations[edge.From], poses[edge.To], edge.Motion.Rotation));
        }

        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            var (seen, information) = sighting.Cartesian;
            var predicted = rotations[sighting.Pose].Inverse * (estimate.Landmarks[sighting.Landmark] - poses[sighting.Pose].Position);
            sum += information.Quadratic(predicted - seen);
        }

        return sum;
    }
}
