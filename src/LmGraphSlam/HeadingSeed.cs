namespace SlamBench.LmGraphSlam;

/// <summary>Makes a whole starting point out of headings that are known up to a common rotation.</summary>
internal static class HeadingSeed
{
    /// <summary>The result is charged with two factorisations: the one that gave the headings, and the one here.</summary>
    public static SolveResult Complete(Dataset dataset, Rotation2[]? headings) =>
        headings is not null && FitPositions(dataset, headings) is { IsFinite: true } estimate
            ? new(SolveStatus.Converged, estimate) { Factorizations = 2 }
            : SolveResult.Failure("the complex relaxation of the graph is singular");

    private static Estimate? FitPositions(Dataset dataset, Rotation2[] headings)
    {
        using var scope = Workspace.Open();
        var toWorld = dataset.Anchor.Value.Rotation * headings[dataset.Anchor.Index].Inverse;
        var origin = dataset.Anchor.Value.Position;
        var start = GraphState.At(dataset, new(
            dataset,
            [.. headings.Select(heading => new Pose2(origin, (toWorld * heading).Radians))],
            [.. Enumerable.Repeat(origin, dataset.LandmarkCount)]));

        var problem = new GraphProblem(dataset, SightingResidual.Smooth);
        return problem.FitPositions(start, problem.NewCholesky()) ? start.ToEstimate(dataset) : null;
    }
}
