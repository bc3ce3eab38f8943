namespace SlamBench.RfmSlam;

/// <summary>
/// The headings of LAGO (Carlone, Aragues, Castellanos and Bona), in place of step 3. Each relative rotation is given
/// the whole number of turns that the odometry tree suggests, and one linear solve fits them all. It assumes that the
/// tree is within half a turn around every loop; a loop that it rounds wrongly stays wrong.
/// </summary>
internal static class HeadingRounder
{
    public static OptimizedHeadings Fit(Dataset dataset, RelativeRotations rotations, JointPattern pattern)
    {
        var headings = rotations.StartingHeadings();
        using var scope = Workspace.Open();
        var edges = rotations.Edges;
        var weights = Workspace.Take<double>(edges.Length);
        var step = Workspace.Zeroed<double>(dataset.PoseCount);
        for (var e = 0; e < edges.Length; e++)
        {
            var (from, to, turn, variance) = edges[e];
            weights[e] = 1 / variance;
            var pull = weights[e] * ((headings[from] * turn).Inverse * headings[to]).Radians;
            step[from] += pull;
            step[to] -= pull;
        }

        var cholesky = new SparseCholesky(pattern.Headings.Laplacian(weights), pattern.HeadingOrder());
        if (!cholesky.FactorizeAndSolve(step, step))
        {
            return new(headings, SolveStatus.Failed, 0);
        }

        for (var pose = 0; pose < headings.Length; pose++)
        {
            headings[pose] *= Rotation2.FromAngle(step[pose]);
        }

        return new(headings, SolveStatus.Converged, 0);
    }
}
