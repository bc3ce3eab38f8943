namespace SlamBench.Model;

/// <summary>The one measure of fit by which all solvers are compared.</summary>
public static class ChiSquared
{
    /// <summary>
    /// The sum of weighted squared errors, with no factor ½: g2o's errors for pose edges, Cartesian sightings and priors,
    /// and the smooth residual (<see cref="RangeBearing.ToSmooth"/>) for range-bearing sightings.
    /// </summary>
    /// <exception cref="InputException">The estimate lacks a vertex of the dataset.</exception>
    public static double Of(Dataset dataset, Estimate estimate)
    {
        using var scope = Workspace.Open();
        var terms = Workspace.Take<double>(dataset.MeasurementCount);
        WriteTerms(dataset, estimate, terms.Span);
        var sum = 0.0;
        foreach (var term in terms)
        {
            sum += term;
        }

        return sum;
    }

    /// <summary>The measured numbers less the unknown ones: what chi2 is expected to be at the optimum if the noise is as stated.</summary>
    public static int DegreesOfFreedom(Dataset dataset)
    {
        var measured = 0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            measured += edge.Information.Rank;
        }

        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            measured += sighting.IsRangeBearing ? 2 : sighting.Cartesian.Information.Rank;
        }

        if (!dataset.IsPlain)
        {
            measured += dataset.PosePriors.Concat(dataset.GaugeHolds).Sum(prior => prior.Information.Rank);
            measured += dataset.LandmarkPriors.Sum(prior => prior.Information.Rank);
        }

        var unknown = 3 * (dataset.PoseCount - dataset.FixedPoses.Length) + 2 * (dataset.LandmarkCount - dataset.FixedLandmarks.Length);
        return Math.Max(measured - unknown, 0);
    }

    internal static double Of(IDataset dataset, IEstimate estimate) =>
        dataset is Dataset3 spatial ? ChiSquared3.Of(spatial, (Estimate3)estimate) : Of((Dataset)dataset, (Estimate)estimate);

    internal static int DegreesOfFreedom(IDataset dataset) =>
        dataset is Dataset3 spatial ? ChiSquared3.DegreesOfFreedom(spatial) : DegreesOfFreedom((Dataset)dataset);

    internal static double[] Terms(IDataset dataset, IEstimate estimate) =>
        dataset is Dataset3 spatial ? ChiSquared3.Terms(spatial, (Estimate3)estimate) : Terms((Dataset)dataset, (Estimate)estimate);

    /// <summary>Each measurement's share: the pose edges, then the sightings, the pose priors and the landmark priors.</summary>
    internal static double[] Terms(Dataset dataset, Estimate estimate)
    {
        var terms = new double[dataset.MeasurementCount];
        WriteTerms(dataset, estimate, terms);
        return terms;
    }

    private static void WriteTerms(Dataset dataset, Estimate estimate, Span<double> terms)
    {
        estimate = estimate.ArrangedFor(dataset);
        using var scope = Workspace.Open();
        var poses = estimate.Poses.AsSpan();
        var rotations = Workspace.Take<Rotation2>(poses.Length);
        Rotation2Wide.OfPoses(poses, rotations.Span);
        WriteEdgeTerms(dataset.PoseEdges.AsSpan(), poses, rotations, terms);
        WriteSightingTerms(dataset.Sightings.AsSpan(), estimate, rotations, terms[dataset.PoseEdges.Length..]);
        var next = dataset.PoseEdges.Length + dataset.Sightings.Length;
        foreach (var prior in dataset.PosePriors)
        {
            terms[next++] = prior.Cost(poses[prior.Pose]);
        }

        foreach (var prior in dataset.LandmarkPriors)
        {
            terms[next++] = prior.Cost(estimate.Landmarks[prior.Landmark]);
        }
    }

    private static void WriteEdgeTerms(ReadOnlySpan<PoseEdge> all, ReadOnlySpan<Pose2> poses, Buffer<Rotation2> rotations, Span<double> terms)
    {
        for (var first = 0; first < all.Length; first += Wide.Count)
        {
            var edges = new PoseEdgeWide(all, first);
            var (a, b, c, d) = Wide.Indices(first, all.Length);
            var costs = edges.Cost(poses, rotations, ElementaryWide.SinCos(edges.Turn));
            (terms[a], terms[b], terms[c], terms[d]) = (costs[0], costs[1], costs[2], costs[3]);
        }
    }

    private static void WriteSightingTerms(ReadOnlySpan<Sighting> all, Estimate estimate, Buffer<Rotation2> rotations, Span<double> terms)
    {
        var poses = estimate.Poses.AsSpan();
        var landmarks = estimate.Landmarks.AsSpan();
        for (var first = 0; first < all.Length; first += Wide.Count)
        {
            var at = Wide.Indices(first, all.Length);
            ref readonly Sighting a = ref all[at.A], b = ref all[at.B], c = ref all[at.C], d = ref all[at.D];
            var costs = RelativePositionWide.Of(a, b, c, d).Cost(
                new(Pairs.Gather(rotations[a.Pose], rotations[b.Pose], rotations[c.Pose], rotations[d.Pose])),
                Pairs.Gather(landmarks[a.Landmark], landmarks[b.Landmark], landmarks[c.Landmark], landmarks[d.Landmark])
                - Pairs.Gather(poses[a.Pose], poses[b.Pose], poses[c.Pose], poses[d.Pose]));
            (terms[at.A], terms[at.B], terms[at.C], terms[at.D]) = (costs[0], costs[1], costs[2], costs[3]);
        }
    }
}
