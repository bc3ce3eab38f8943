namespace SlamBench.Optimization;

/// <summary>A starting point in space from the <see cref="ChordalRelaxation"/> of the whole graph.</summary>
internal static class ChordalSeed
{
    public static SolveResult Of(Refiner3 refiner)
    {
        var relaxed = Orientations(refiner, withTranslations: !refiner.Dataset.Sightings.IsEmpty);
        return relaxed is var (rotations, _) && refiner.Place(rotations) is { } estimate
            ? SolveResult.InSpace(SolveStatus.Converged, estimate) with { Factorizations = 2 }
            : SolveResult.Failure("the chordal relaxation of the graph is singular");
    }

    /// <param name="refiner">The dataset's own problem, whose order serves here too.</param>
    /// <param name="withTranslations">
    /// Whether they too bear on the orientations, which is the only way that sightings can.
    /// </param>
    public static (Rotation3[] Rotations, double Distortion)? Orientations(Refiner3 refiner, bool withTranslations)
    {
        using var scope = Workspace.Open();
        var matrix = Form(refiner, withTranslations);
        var problem = refiner.Problem;
        var cholesky = withTranslations ? new SparseCholesky(matrix, problem.Order) : problem.PointCholesky;
        return new ChordalRelaxation(matrix).Solve(cholesky, refiner.Dataset);
    }

    /// <summary>The relaxation's matrix, with nothing held yet. It lives in the open <see cref="Workspace"/>.</summary>
    public static BlockMatrix Form(Refiner3 refiner, bool withTranslations)
    {
        var dataset = refiner.Dataset;
        var matrix = withTranslations
            ? new BlockMatrix(BlockGraph.OfMeasurements(dataset.Topology, poseSize: 4, landmarkSize: 1))
            : refiner.Problem.Points;
        var relaxation = new ChordalRelaxation(matrix);
        var link = 0;
        matrix.Clear();
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            // ‖R − I‖² is eight times the square of the quaternion's vector part.
            relaxation.AddRotation(link, edge.Motion.Rotation, edge.Information.RotationAlone.Isotropic / 8);
            if (withTranslations)
            {
                relaxation.AddTranslation(link, edge.Motion.Position, edge.Information.Position.Isotropic);
            }

            link++;
        }

        if (withTranslations)
        {
            foreach (ref readonly var seen in dataset.Sightings.AsSpan())
            {
                relaxation.AddTranslation(link++, seen.Position, seen.Information.Isotropic);
            }
        }

        return matrix;
    }
}
