namespace SlamBench.LmGraphSlam;

/// <summary>
/// A starting point from the whole graph, in the formulation of Fan, Wang, Rubenstein and Murphey's CPL-SLAM.
/// With headings, positions and landmarks as complex numbers and isotropic weights, every residual is linear.
/// Dropping |z| = 1 leaves an eigenvector problem in the headings. It needs no landmarks, but at high noise or on
/// very long routes the eigenvector gathers in one part of the graph and says little about the rest.
/// </summary>
public static class SpectralSeed
{
    private const int MaxSweeps = 100;

    /// <summary>The refinement that follows needs the right basin, not the exact eigenvector.</summary>
    private const double HeadingTolerance = 1e-2;

    /// <summary>Headings from the lowest eigenvector, and the positions that fit them best.</summary>
    public static SolveResult Of(Dataset dataset)
    {
        using var scope = Workspace.Open();
        return Of(new Refiner(dataset));
    }

    internal static SolveResult Of(Refiner refiner)
    {
        using var scope = Workspace.Open();
        var relaxation = new ComplexRelaxation(refiner);
        return LowestEigenvector(relaxation, MaxSweeps) is var (headings, _) && relaxation.Place(headings, correctsHeadings: false) is { } estimate
            ? new(SolveStatus.Converged, estimate) { Factorizations = 2 }
            : SolveResult.Failure("the complex relaxation of the graph is singular");
    }

    /// <summary>
    /// Inverse iteration. A right side of zero for the positions eliminates them without forming the Schur complement.
    /// The evenness is the least |z| over the greatest: near 1 if dropping |z| = 1 changed little, so that the headings can be trusted.
    /// </summary>
    internal static (Rotation2[] Headings, double Evenness)? LowestEigenvector(ComplexRelaxation relaxation, int mostSweeps)
    {
        using var scope = Workspace.Open();
        if (!relaxation.Factorize(0))
        {
            return null;
        }

        var headings = new Rotation2[relaxation.PoseCount];
        var vector = Workspace.Zeroed<Complex2x2>(relaxation.VertexCount);
        vector[relaxation.Anchor] = new(default, default, new(1, 0), default);
        double least = 0, greatest = 1, change = double.PositiveInfinity;
        for (var sweep = 0; sweep < mostSweeps && change > HeadingTolerance * HeadingTolerance; sweep++)
        {
            relaxation.Form.Solve(vector);
            (least, greatest, change) = (double.PositiveInfinity, 0, 0);
            for (var pose = 0; pose < headings.Length; pose++)
            {
                var z = new Point2(vector[pose].Bottom[0], vector[pose].Bottom[1]);
                var heading = Rotation2.Toward(z);
                change = double.MaxNative(change, (heading.Direction - headings[pose].Direction).LengthSquared);
                (least, greatest) = (double.MinNative(least, z.LengthSquared), double.MaxNative(greatest, z.LengthSquared));
                headings[pose] = heading;
            }

            var scale = 1 / Math.Sqrt(greatest);
            foreach (ref var vertex in vector)
            {
                vertex = new(default, scale * vertex.Bottom);
            }
        }

        relaxation.Orient(headings);
        return (headings, Math.Sqrt(least / greatest));
    }
}
