namespace SlamBench.Optimization;

/// <summary>The unknowns at one point of the search, with each pose's sine and cosine computed once.</summary>
internal readonly struct GraphState(Dataset dataset)
{
    public Buffer<Pose2> Poses { get; } = Workspace.Take<Pose2>(dataset.PoseCount);

    public Buffer<Rotation2> Rotations { get; } = Workspace.Take<Rotation2>(dataset.PoseCount);

    public Buffer<Point2> Landmarks { get; } = Workspace.Take<Point2>(dataset.LandmarkCount);

    public VertexValues<Pose2, Point2> Values => new(Poses.Span, Landmarks.Span);

    public static GraphState At(Dataset dataset, Estimate estimate)
    {
        var state = new GraphState(dataset);
        estimate = estimate.ArrangedFor(dataset);
        estimate.Poses.CopyTo(state.Poses.Span);
        estimate.Landmarks.CopyTo(state.Landmarks.Span);
        dataset.Pin(state.Poses.Span, state.Landmarks.Span);
        Rotation2Wide.OfPoses(state.Poses.Span, state.Rotations.Span);
        return state;
    }

    /// <summary>The given headings, with every vertex that is not fixed at one point.</summary>
    public static GraphState Facing(Dataset dataset, ReadOnlySpan<double> headings, Point2 origin)
    {
        var state = new GraphState(dataset);
        for (var i = 0; i < state.Poses.Length; i++)
        {
            state.Poses[i] = new(origin, headings[i]);
        }

        state.Landmarks.Span.Fill(origin);
        dataset.Pin(state.Poses.Span, state.Landmarks.Span);
        Rotation2Wide.OfPoses(state.Poses.Span, state.Rotations.Span);
        return state;
    }

    /// <summary>Becomes origin + step, where the step holds (x, y, θ) per pose and then (x, y) per landmark.</summary>
    public void MoveFrom(in GraphState origin, Buffer<double> step)
    {
        for (var i = 0; i < Poses.Length; i++)
        {
            var position = origin.Poses[i].Position + step.PointAt(3 * i);
            var heading = Angle.Wrap(origin.Poses[i].Theta + step[3 * i + 2]);
            Poses[i] = new(position, heading);
        }

        Rotation2Wide.OfPoses(Poses.Span, Rotations.Span);
        for (var i = 0; i < Landmarks.Length; i++)
        {
            Landmarks[i] = origin.Landmarks[i] + step.PointAt(3 * Poses.Length + 2 * i);
        }
    }

    public Estimate ToEstimate(Dataset dataset) => new(dataset, Poses.Span, Landmarks.Span);
}
