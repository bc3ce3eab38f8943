namespace SlamBench.Formats;

/// <summary>Marginal covariances as CSV, a row per vertex. A landmark's heading columns are empty.</summary>
internal static class CovarianceWriter
{
    public static void Write(TextWriter output, Estimate estimate, Marginals covariances)
    {
        output.Write("kind,id,x,y,theta,cov_xx,cov_xy,cov_xtheta,cov_yy,cov_ytheta,cov_thetatheta\n");
        for (var i = 0; i < estimate.Poses.Length; i++)
        {
            var (p, c) = (estimate.Poses[i], covariances.Poses[i]);
            output.Write(FormattableString.Invariant($"pose,{estimate.PoseIds[i]},{p.X},{p.Y},{p.Theta},{c.XX},{c.XY},{c.XT},{c.YY},{c.YT},{c.TT}\n"));
        }

        for (var i = 0; i < estimate.Landmarks.Length; i++)
        {
            var (p, c) = (estimate.Landmarks[i], covariances.Landmarks[i]);
            output.Write(FormattableString.Invariant($"landmark,{estimate.LandmarkIds[i]},{p.X},{p.Y},,{c.XX},{c.XY},,{c.YY},,\n"));
        }
    }
}
