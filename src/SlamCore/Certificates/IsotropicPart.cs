namespace SlamBench.Certificates;

/// <summary>
/// One weight for a measurement's translation and one for its rotation, which together lie below its information:
/// D ⪯ Ω. Each is a share of the least eigenvalue of its block. Only a factorisation of Ω − D is taken as proof.
/// </summary>
/// <param name="Translation">τ. Where Ω is singular, it is a little below zero.</param>
/// <param name="Rotation">κ, likewise.</param>
internal readonly record struct IsotropicPart(double Translation, double Rotation)
{
    /// <summary>Of a block's trace. It exceeds the rounding of that factorisation, and of the pull Ω e.</summary>
    private const double Margin = 128 * Rounding.Unit;

    /// <summary>The first share that is tried, which holds wherever the blocks are not coupled.</summary>
    private const double NearlyAll = 1 - 1e-6;

    private const int Bisections = 3;

    /// <summary>Of the lower triangle of a pose's information in space, and one row more.</summary>
    private const int MostEntries = 28;

    /// <summary>A smaller share is worth no more than none.</summary>
    private const double LeastShare = 1e-4;

    /// <summary>Information may be indefinite by rounding, so the margin may have to grow.</summary>
    private const double MarginGrowth = 64;

    public static IsotropicPart Of(in Symmetric2x2 point) =>
        Below([point.XX, point.XY, point.YY], size: 2, shiftAxes: 2, new(Least(point), 0));

    public static IsotropicPart OfPoint(in Symmetric3x3 m) =>
        Below([m.XX, m.XY, m.YY, m.XT, m.YT, m.TT], size: 3, shiftAxes: 3, new(Least(m), 0));

    public static IsotropicPart OfPose(in Symmetric3x3 m) =>
        Below([m.XX, m.XY, m.YY, m.XT, m.YT, m.TT], size: 3, shiftAxes: 2, new(Least(m.Position), m.TT));

    public static IsotropicPart Of(in Symmetric6x6 pose)
    {
        Span<double> lower = stackalloc double[MostEntries];
        WriteLower(pose, lower);
        return Below(lower, size: 6, shiftAxes: 3, new(Least(pose.Position), Least(pose.Rotation)));
    }

    /// <summary>
    /// At least cᵀ(Ω − D)⁻¹c, for a pull c on the rotation alone; null if rounding leaves that in doubt. It is what a
    /// factorisation takes off the last entry of Ω − D, bordered by c.
    /// </summary>
    public double? ComplianceOfRest(in Symmetric6x6 pose, Point3 pull)
    {
        const int Border = 21;
        Span<double> bordered = stackalloc double[MostEntries];
        bordered.Clear();
        WriteLower(pose, bordered);
        (bordered[Border + 3], bordered[Border + 4], bordered[Border + 5]) = pull;

        // Half of the margin goes on this factorisation's own rounding.
        var margin = new IsotropicPart(Margin * pose.Position.Trace, Margin * pose.Rotation.Trace);
        return Less(1, margin, -0.5).Eliminate(bordered, size: 6, rows: 7, shiftAxes: 3)
            ? -bordered[^1] / NearlyAll
            : null;
    }

    private static void WriteLower(in Symmetric6x6 pose, Span<double> lower)
    {
        var (p, r, c) = (pose.Position, pose.Rotation, pose.Coupling.Transposed);
        ReadOnlySpan<double> entries =
        [
            p.XX,
            p.XY, p.YY,
            p.XT, p.YT, p.TT,
            c.X.X, c.X.Y, c.X.Z, r.XX,
            c.Y.X, c.Y.Y, c.Y.Z, r.XY, r.YY,
            c.Z.X, c.Z.Y, c.Z.Z, r.XT, r.YT, r.TT,
        ];
        entries.CopyTo(lower);
    }

    /// <param name="lower">The lower triangle of Ω, row by row.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="shiftAxes">How many of them are of the translation.</param>
    /// <param name="most">The least eigenvalues.</param>
    private static IsotropicPart Below(ReadOnlySpan<double> lower, int size, int shiftAxes, IsotropicPart most)
    {
        var margin = new IsotropicPart(Margin * Trace(lower, 0, shiftAxes), Margin * Trace(lower, shiftAxes, size));
        var (holds, fails) = (NearlyAll, 1.0);
        while (holds > 0 && !most.Less(holds, margin, 1).LiesBelow(lower, size, shiftAxes))
        {
            (holds, fails) = (holds > LeastShare ? holds / 2 : 0, holds);
        }

        for (var step = 0; step < Bisections && holds is > 0 and < NearlyAll; step++)
        {
            var share = (holds + fails) / 2;
            var liesBelow = most.Less(share, margin, 1).LiesBelow(lower, size, shiftAxes);
            (holds, fails) = liesBelow ? (share, fails) : (holds, share);
        }

        // At a whole trace, D lies below anything whose entries are no larger than its diagonal.
        var margins = 1.0;
        while (holds == 0 && margins * Margin < 1 && !most.Less(0, margin, margins).LiesBelow(lower, size, shiftAxes))
        {
            margins *= MarginGrowth;
        }

        return most.Less(holds, margin, 2 * margins);
    }

    private static double Trace(ReadOnlySpan<double> lower, int from, int to)
    {
        var sum = 0.0;
        for (var i = from; i < to; i++)
        {
            sum += lower[RowStart(i) + i];
        }

        return sum;
    }

    private static double Least(in Symmetric2x2 m)
    {
        var half = (m.XX - m.YY) / 2;
        return Math.Max(m.Trace / 2 - Math.Sqrt(half * half + m.XY * m.XY), 0);
    }

    /// <summary>Laguerre's iteration, which rises from zero to the characteristic polynomial's first root.</summary>
    private static double Least(in Symmetric3x3 m)
    {
        const int Steps = 3;
        if (m.IsDiagonal)
        {
            return Math.Min(m.XX, Math.Min(m.YY, m.TT));
        }

        var least = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            var rest = Matrix3.Of(m.Plus(-least));
            var (value, slope) = (rest.Determinant, rest.Cofactors.Trace);
            var root = Math.Sqrt(Math.Max(slope * slope - 3 * value * rest.Trace, 0));
            least += value > 0 && slope > 0 ? 3 * value / (slope + 2 * root) : 0;
        }

        return least;
    }

    private IsotropicPart Less(double share, IsotropicPart margin, double margins) =>
        new(share * Translation - margins * margin.Translation, share * Rotation - margins * margin.Rotation);

    private bool LiesBelow(ReadOnlySpan<double> lower, int size, int shiftAxes)
    {
        Span<double> copy = stackalloc double[MostEntries];
        lower.CopyTo(copy);
        return Eliminate(copy, size, size, shiftAxes);
    }

    /// <summary>
    /// Factorises Ω − D in place, with any further rows, and returns whether that worked. An axis with no information
    /// at all has a pivot of zero, and is passed over.
    /// </summary>
    private bool Eliminate(Span<double> lower, int size, int rows, int shiftAxes)
    {
        for (var k = 0; k < size; k++)
        {
            var pivot = lower[RowStart(k) + k] - (k < shiftAxes ? Translation : Rotation);
            if (!(pivot >= 0))
            {
                return false;
            }

            for (var row = k + 1; row < rows; row++)
            {
                var entry = lower[RowStart(row) + k];
                if (entry != 0 && pivot == 0)
                {
                    return false;
                }

                for (var column = k + 1; entry != 0 && column <= row; column++)
                {
                    lower[RowStart(row) + column] -= entry / pivot * lower[RowStart(column) + k];
                }
            }
        }

        return true;
    }

    private static int RowStart(int row) => row * (row + 1) >> 1;
}
