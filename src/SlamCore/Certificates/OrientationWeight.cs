namespace SlamBench.Certificates;

/// <summary>
/// Puts a chordal term under the cost of a rotation in space. See docs/certificate.md, "Rotations in space".
/// </summary>
internal static class OrientationWeight
{
    /// <summary>A loss of less than this share of κ is not worth a factorisation to lessen it.</summary>
    private const double SlightLoss = 0.01;

    /// <summary>
    /// The cost changes by at least 2 w hᵀu + uᵀKu, where (u, w) is the change in the error as a quaternion.
    /// Returns h, and the A for which uᵀKu = tr(W A Wᵀ).
    /// </summary>
    /// <param name="information">Ω.</param>
    /// <param name="part">D.</param>
    /// <param name="pull">The rotation's rows of Ω e.</param>
    /// <param name="error">At the estimate, with w ≥ 0.</param>
    public static (Point3 Torque, Matrix3 Weight) Of(
        in Symmetric6x6 information, IsotropicPart part, Point3 pull, Rotation3 error)
    {
        var (v, w, kappa) = (error.Vector, error.W, part.Rotation);
        var c = pull - kappa * v;
        var a = w * c + c.Cross(v);
        var gamma = c.Dot(v);

        // 1 / (1 − |v|), without the cancellation.
        var nearFlip = (1 + v.Length) / (w * w);
        var loss = c == default ? 0 : 2 * (a.Length + Math.Max(gamma, 0)) * nearFlip;
        if (loss > SlightLoss * kappa && part.ComplianceOfRest(information, c) is { } m)
        {
            loss = Math.Min(loss, Math.Max(gamma, (m + (m - 2 * gamma) * v.Length) * nearFlip));
        }

        var k = (kappa * w * w - loss) * Matrix3.Identity - kappa * Matrix3.Outer(v, v);
        return (a + kappa * w * v, 0.25 * (k.Trace / 2 * Matrix3.Identity - k));
    }
}
