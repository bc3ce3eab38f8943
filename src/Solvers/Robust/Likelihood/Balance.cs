namespace SlamBench.Solvers;

/// <summary>
/// How the chi2 of pose edges, and their degrees of freedom, divide between shifts and turns. Each quotient is the
/// scale of that part of the noise, as in Helmert's estimation of variance components.
/// </summary>
internal readonly record struct Balance(double ShiftChi2, double ShiftFreedom, double TurnChi2, double TurnFreedom)
{
    /// <summary>With fewer degrees of freedom, a scale can be ten times too small by chance.</summary>
    private const double LeastFreedom = 10;

    /// <summary>Whether both scales can be told. Exact data has none.</summary>
    public bool IsKnown => Math.Min(ShiftFreedom, TurnFreedom) >= LeastFreedom && Math.Min(ShiftChi2, TurnChi2) > 0;

    /// <summary>The true variance of the turns, as a multiple of the stated one.</summary>
    public double TurnScale => TurnChi2 / TurnFreedom;

    /// <summary>The same of the shifts.</summary>
    public double ShiftScale => ShiftChi2 / ShiftFreedom;

    /// <summary>How many times more the turns understate their variance than the shifts do.</summary>
    public double Excess => TurnScale / ShiftScale;

    public static Balance operator +(Balance a, Balance b) => new(
        a.ShiftChi2 + b.ShiftChi2,
        a.ShiftFreedom + b.ShiftFreedom,
        a.TurnChi2 + b.TurnChi2,
        a.TurnFreedom + b.TurnFreedom);

    /// <summary>Of one edge.</summary>
    /// <param name="error">Its residual at the minimum.</param>
    /// <param name="ofResidual">The covariance of that.</param>
    /// <param name="noise">Its stated covariance.</param>
    /// <param name="isSpatial">If not, only the axes of the plane count.</param>
    public static Balance Of(in Vector6 error, in Matrix6 ofResidual, in Matrix6 noise, bool isSpatial)
    {
        var information = noise.Inverse();
        var (weighted, redundancy) = (information * error, ofResidual * information);
        return new(
            error.Shift.Dot(weighted.Shift),
            redundancy.ShiftTrace(isSpatial),
            error.Turn.Dot(weighted.Turn),
            isSpatial ? redundancy.TurnTurn.Trace : redundancy.TurnTurn.Z.Z);
    }
}
