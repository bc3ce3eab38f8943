using System.Runtime.CompilerServices;

namespace SlamBench.RfmSlam;

/// <summary>
/// The generalised least-squares fit of Δp = B(Δq) c + t over the landmarks that two poses share, where
/// c = (cos, sin) and the translation t is free (section IV-B.1). Both sets must already be turned by the
/// initial guess of the rotation, so that the result is a correction to that guess.
/// </summary>
internal struct RotationFit
{
    // Sums of the normal equations, with B = [q, q⊥] and W = (Rp + Rq)⁻¹.
    private Symmetric2x2 weight;
    private Point2 weightedQ, weightedAcross, weightedP;
    private Symmetric2x2 normal;
    private Point2 rightSide;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Point2 p, in Symmetric2x2 covarianceP, Point2 q, in Symmetric2x2 covarianceQ)
    {
        var w = covarianceP.Plus(covarianceQ).Inverse();
        Point2 wq = w.Times(q), wAcross = w.Times(q.Perpendicular);
        weight = weight.Plus(w);
        weightedQ += wq;
        weightedAcross += wAcross;
        weightedP += w.Times(p);
        normal = normal.Plus(new(q.Dot(wq), q.Dot(wAcross), q.Cross(wAcross)));
        rightSide += new Point2(p.Dot(wq), p.Dot(wAcross));
        Count++;
    }

    /// <summary>The fit from landmarks alone, projected onto SO(2). False if they are too close together to give a direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TrySolve(out Rotation2 turn, out double variance)
    {
        const double Cancellation = 1e-12;
        EliminateTranslation(out var information, out var target);
        var covariance = information.Inverse();
        var c = covariance.Times(target);
        turn = Rotation2.Toward(c);

        // The appendix's Jacobian of the projection divides by ‖c‖ where it should by ‖c‖³; this is the variance of atan2.
        variance = covariance.Quadratic(turn.Direction.Perpendicular) / c.LengthSquared;
        return information.XX > Cancellation * normal.XX && variance is > 0 and < double.PositiveInfinity;
    }

    /// <summary>
    /// The fit fused with odometry, which must be the initial guess. Odometry's covariance on (cos, sin) has rank one:
    /// it pins c to the line (1, s) and weights s by 1/σ².
    /// </summary>
    public readonly (Rotation2 Turn, double Variance) SolveWithOdometry(double odometryVariance)
    {
        if (Count < 2)
        {
            return (Rotation2.Identity, odometryVariance);
        }

        EliminateTranslation(out var information, out var target);
        var variance = 1 / (information.YY + 1 / odometryVariance);
        var c = new Point2(1, variance * (target.Y - information.XY));
        return (Rotation2.Toward(c), variance / (c.LengthSquared * c.LengthSquared));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void EliminateTranslation(out Symmetric2x2 information, out Point2 target)
    {
        var spread = weight.Inverse();
        Point2 centreQ = spread.Times(weightedQ), centreAcross = spread.Times(weightedAcross);
        information = new(normal.XX - centreQ.Dot(weightedQ), normal.XY - centreQ.Dot(weightedAcross), normal.YY - centreAcross.Dot(weightedAcross));
        target = rightSide - new Point2(centreQ.Dot(weightedP), centreAcross.Dot(weightedP));
    }
}
