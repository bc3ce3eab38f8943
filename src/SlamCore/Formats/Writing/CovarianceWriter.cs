using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>Marginal covariances as CSV, a row per vertex. A landmark's heading columns are empty.</summary>
internal static class CovarianceWriter
{
    private static readonly string[] Axes = ["x", "y", "z", "rx", "ry", "rz"];

    public static void Write(TextWriter output, IEstimate estimate, IMarginals covariances)
    {
        if (estimate is Estimate3 spatial)
        {
            WriteInSpace(output, spatial, (Marginals3)covariances);
        }
        else
        {
            WriteInPlane(output, (Estimate)estimate, (Marginals)covariances);
        }
    }

    private static void WriteInSpace(TextWriter output, Estimate3 estimate, Marginals3 covariances)
    {
        (int Row, int Column)[] entries =
        [
            .. from row in Enumerable.Range(0, Axes.Length)
               from column in Enumerable.Range(row, Axes.Length - row)
               select (row, column),
        ];
        var names = entries.Select(at => $"cov_{Axes[at.Row]}{Axes[at.Column]}");
        output.Write($"kind,id,x,y,z,qx,qy,qz,qw,{string.Join(',', names)}\n");
        foreach (var (id, (p, q), c) in estimate.PoseIds.Zip(estimate.Poses, covariances.Poses))
        {
            Row("pose", id, [p.X, p.Y, p.Z, q.X, q.Y, q.Z, q.W, .. c.UpperTriangle()]);
        }

        foreach (var (id, p, c) in estimate.LandmarkIds.Zip(estimate.Landmarks, covariances.Landmarks))
        {
            var covariance = entries.Select(at => at.Column < 3 ? Matrix3.Of(c)[at.Row][at.Column] : (double?)null);
            Row("landmark", id, [p.X, p.Y, p.Z, null, null, null, null, .. covariance]);
        }

        void Row(string kind, VertexId id, double?[] values) =>
            output.Write($"{kind},{id},{string.Join(',', values.Select(value => Invariant($"{value}")))}\n");
    }

    private static void WriteInPlane(TextWriter output, Estimate estimate, Marginals covariances)
    {
        output.Write("kind,id,x,y,theta,cov_xx,cov_xy,cov_xtheta,cov_yy,cov_ytheta,cov_thetatheta\n");
        for (var i = 0; i < estimate.Poses.Length; i++)
        {
            var p = estimate.Poses[i];
            var c = covariances.Poses[i];
            var covariance = Invariant($"{c.XX},{c.XY},{c.XT},{c.YY},{c.YT},{c.TT}");
            output.Write(Invariant($"pose,{estimate.PoseIds[i]},{p.X},{p.Y},{p.Theta},{covariance}\n"));
        }

        for (var i = 0; i < estimate.Landmarks.Length; i++)
        {
            var p = estimate.Landmarks[i];
            var c = covariances.Landmarks[i];
            output.Write(Invariant($"landmark,{estimate.LandmarkIds[i]},{p.X},{p.Y},,{c.XX},{c.XY},,{c.YY},,\n"));
        }
    }
}
