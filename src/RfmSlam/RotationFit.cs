using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.RfmSlam;

/// <summary>Four fitted rotations on SO(2), with the variance of each one's angle.</summary>
internal readonly struct FittedTurns(Point2Wide directions, Lanes variances)
{
    private readonly Point2Wide directions = directions;
    private readonly Lanes variances = variances;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rotation2 Turn(int lane) => new(Wide.Lane(in directions.X, lane), Wide.Lane(in directions.Y, lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Variance(int lane) => Wide.Lane(in variances, lane);
}

/// <summary>
/// The generalised least-squares fit of Δp = B(Δq) c + t over the landmarks that two poses share, where
/// c = (cos, sin) and the translation t is free (section IV-B.1), for four pairs of poses at once. Both sets must
/// already be turned by the initial guess of the rotation, so that the result is a correction to that guess.
/// </summary>
internal struct RotationFit
{
    // Sums of the normal equations, with B = [q, q⊥] and W = (Rp + Rq)⁻¹.
    private Symmetric2x2Wide weight, normal;
    private Point2Wide weightedQ, weightedAcross, weightedP, rightSide;
    private Lanes count;

    private readonly Lanes HasPair => Vector256.GreaterThan(count, Lanes.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in FeatureWide p, in FeatureWide q)
    {
        var w = (p.Covariance + q.Covariance).Inverse(p.Present);
        var across = q.Position.Perpendicular;
        var wq = w.FusedTimes(q.Position);
        var wAcross = w.FusedTimes(across);
        weight += w;
        weightedQ += wq;
        weightedAcross += wAcross;
        weightedP += w.FusedTimes(p.Position);
        normal += new Symmetric2x2Wide(q.Position.FusedDot(wq), q.Position.FusedDot(wAcross), across.FusedDot(wAcross));
        rightSide += new Point2Wide(p.Position.FusedDot(wq), p.Position.FusedDot(wAcross));
        count += Lanes.One & p.Present;
    }

    /// <summary>
    /// The fits from landmarks alone. Returns a bit for each lane that has two landmarks far enough apart to give a
    /// direction.
    /// </summary>
    public readonly uint Solve(out FittedTurns turns)
    {
        const double Cancellation = 1e-12;
        EliminateTranslation(out var information, out var target);
        var covariance = information.Inverse(HasPair);
        var c = covariance.FusedTimes(target);
        var shrink = Lanes.One / c.FusedDot(c);

        // The variance of atan2. The appendix's Jacobian of the projection divides by ‖c‖ where it should by ‖c‖³.
        var variance = c.Perpendicular.FusedDot(covariance.FusedTimes(c.Perpendicular)) * shrink * shrink;
        turns = Project(c, shrink, variance);
        var isDetermined = Vector256.GreaterThan(information.XX, Cancellation * normal.XX)
            & Vector256.GreaterThan(variance, Lanes.Zero)
            & Vector256.IsFinite(variance);
        return isDetermined.ExtractMostSignificantBits();
    }

    /// <summary>
    /// The fits fused with odometry, which must be the initial guess. Odometry's covariance on (cos, sin) has rank one:
    /// it pins c to the line (1, s) and weights s by 1/σ².
    /// </summary>
    public readonly FittedTurns SolveWithOdometry(double odometryVariance)
    {
        EliminateTranslation(out var information, out var target);
        var variance = Lanes.One / ((information.YY & HasPair) + Vector256.Create(1 / odometryVariance));
        var c = new Point2Wide(Lanes.One, variance * (target.Y - information.XY) & HasPair);
        var shrink = Lanes.One / c.FusedDot(c);
        return Project(c, shrink, variance * shrink * shrink);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FittedTurns Project(in Point2Wide c, Lanes inverseSquaredLength, Lanes variance)
    {
        var scale = Vector256.Sqrt(inverseSquaredLength);
        return new(new(scale * c.X, scale * c.Y), variance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void EliminateTranslation(out Symmetric2x2Wide information, out Point2Wide target)
    {
        var covariance = weight.Inverse(HasPair);
        var centreQ = covariance.FusedTimes(weightedQ);
        var centreAcross = covariance.FusedTimes(weightedAcross);
        information = new(
            normal.XX - centreQ.FusedDot(weightedQ),
            normal.XY - centreQ.FusedDot(weightedAcross),
            normal.YY - centreAcross.FusedDot(weightedAcross));
        target = new(rightSide.X - centreQ.FusedDot(weightedP), rightSide.Y - centreAcross.FusedDot(weightedP));
    }
}
