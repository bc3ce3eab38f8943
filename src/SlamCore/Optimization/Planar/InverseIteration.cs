namespace SlamBench.Optimization;

/// <summary>
/// The search for the lowest eigenvector of a <see cref="ComplexRelaxation"/>, which can be taken up again for more
/// digits. A right side of zero for the positions eliminates them without forming the Schur complement. It lives in the
/// open <see cref="Workspace"/>.
/// </summary>
internal sealed class InverseIteration
{
    /// <summary>The refinement that follows needs the right basin, not the exact eigenvector.</summary>
    public const double SeedRadians = 1e-2;

    private readonly ComplexRelaxation relaxation;
    private readonly Buffer<Complex2x2> vector;
    private readonly Buffer<Rotation2> headings;
    private double squaredChange = double.PositiveInfinity;
    private int sweeps;

    private InverseIteration(ComplexRelaxation relaxation)
    {
        this.relaxation = relaxation;
        vector = Workspace.Zeroed<Complex2x2>(relaxation.VertexCount);
        headings = Workspace.Zeroed<Rotation2>(relaxation.PoseCount);
        vector[relaxation.Anchor] = new(default, default, new(1, 0), default);
    }

    /// <summary>
    /// The least |z| over the greatest: near 1 if dropping |z| = 1 changed little, so that the headings can be trusted.
    /// </summary>
    public double Evenness { get; private set; }

    /// <summary>Null if the relaxation is singular.</summary>
    public static InverseIteration? On(ComplexRelaxation relaxation) =>
        relaxation.Factorize(0) ? new(relaxation) : null;

    /// <summary>
    /// The headings in the world's frame, once a sweep turns none of them by so many radians, or after so many sweeps
    /// in all.
    /// </summary>
    public double[] Headings(double radians, int mostSweeps)
    {
        for (; sweeps < mostSweeps && squaredChange > radians * radians; sweeps++)
        {
            Sweep();
        }

        return relaxation.Orient(headings.Span);
    }

    private void Sweep()
    {
        var vector = this.vector;
        var headings = this.headings;
        relaxation.Form.Solve(vector);
        var least = double.PositiveInfinity;
        var greatest = 0.0;
        var change = 0.0;
        for (var pose = 0; pose < headings.Length; pose++)
        {
            var z = new Point2(vector[pose].Bottom[0], vector[pose].Bottom[1]);
            var heading = Rotation2.Toward(z);
            change = double.MaxNative(change, (heading.Direction - headings[pose].Direction).LengthSquared);
            least = double.MinNative(least, z.LengthSquared);
            greatest = double.MaxNative(greatest, z.LengthSquared);
            headings[pose] = heading;
        }

        var scale = 1 / Math.Sqrt(greatest);
        foreach (ref var vertex in vector)
        {
            vertex = new(default, scale * vertex.Bottom);
        }

        squaredChange = change;
        Evenness = Math.Sqrt(least / greatest);
    }
}
