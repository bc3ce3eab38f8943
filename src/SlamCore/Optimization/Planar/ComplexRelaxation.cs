using System.Runtime.CompilerServices;

namespace SlamBench.Optimization;

/// <summary>
/// The quadratic form Σ κ|z_j − z_i m|² + Σ τ|t_j − t_i − z_i d|² behind <see cref="EigenvectorSeed"/>, as a Hermitian
/// matrix. A vertex's entry has its position t first and its heading z second; a landmark's heading is joined to
/// nothing. A right side is two vectors side by side, which cost no more to solve than one. It lives in the open
/// <see cref="Workspace"/>.
/// </summary>
internal sealed class ComplexRelaxation
{
    /// <summary>
    /// Relative to the diagonal. Noise-free data has an eigenvalue of zero, which could not be factorised.
    /// </summary>
    private const double LeastShift = 1e-12;

    private readonly Dataset plain;
    private readonly Point2 origin;
    private double shift;

    /// <param name="refiner">The dataset's own problem, whose order serves here too.</param>
    public ComplexRelaxation(Refiner refiner)
    {
        Refiner = refiner;
        var dataset = refiner.Dataset;
        plain = dataset.IsPlain ? dataset : Grounding.Ground(dataset, DeadReckoning.Of(dataset));
        origin = plain.Anchor.Value.Position;
        var graph = BlockGraph.OfMeasurements(plain.Topology, poseSize: 1, landmarkSize: 1);
        Form = new(graph, dataset.IsPlain ? refiner.Order : MeasurementOrder.Of(plain.Topology, graph));
        AddMeasurements();
    }

    public Refiner Refiner { get; }

    public SimplicialCholesky<Complex2x2> Form { get; }

    /// <summary>The dataset's poses, and after them the world if it had to be grounded.</summary>
    public int PoseCount => plain.PoseCount;

    public int Anchor => plain.Anchor.Index;

    public int VertexCount => Form.Graph.BlockCount;

    /// <summary>
    /// Factorises the form plus <paramref name="newShift"/> × Σ|z|². Returns false if that is singular.
    /// </summary>
    public bool Factorize(double newShift)
    {
        for (var pose = 0; newShift != shift && pose < PoseCount; pose++)
        {
            Form.Diagonal(pose) += Diagonal(0, newShift - shift);
        }

        shift = newShift;
        return Form.Factorize();
    }

    /// <summary>The angles in the world's frame of headings that are known up to a common rotation.</summary>
    public double[] Orient(ReadOnlySpan<Rotation2> headings)
    {
        var toWorld = plain.Anchor.Value.Rotation * headings[Anchor].Inverse;
        var angles = new double[headings.Length];
        for (var pose = 0; pose < angles.Length; pose++)
        {
            angles[pose] = (toWorld * headings[pose]).Radians;
        }

        return angles;
    }

    public Estimate? Place(ReadOnlySpan<double> headings, bool correctsHeadings) =>
        Refiner.Place(headings, origin, correctsHeadings);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex2x2 Diagonal(double position, double heading) =>
        new(new(position, 0), default, default, new(heading, 0));

    private void AddMeasurements()
    {
        var link = 0;
        foreach (ref readonly var edge in plain.PoseEdges.AsSpan())
        {
            var covariance = edge.Information.Inverse();
            var tau = 2 / covariance.Position.Trace;
            var kappa = 1 / covariance.TT;
            Add(link++, edge.From, edge.To, edge.Motion.Position, tau, edge.Motion.Rotation, kappa);
        }

        foreach (ref readonly var sighting in plain.Sightings.AsSpan())
        {
            var (position, information) = sighting.Cartesian;
            var tau = 2 * information.Determinant / information.Trace;
            Add(link++, sighting.Pose, PoseCount + sighting.Landmark, position, tau, turn: default, kappa: 0);
        }

        for (var vertex = 0; vertex < VertexCount; vertex++)
        {
            var headingWeight = vertex < PoseCount ? LeastShift * Form.Diagonal(vertex).Bottom[2] : 1;
            Form.Diagonal(vertex) += Diagonal(0, headingWeight);
        }

        // The form ignores a common translation, so any weight on one position removes that freedom and nothing else.
        Form.Diagonal(Anchor) += Diagonal(Form.Diagonal(Anchor).Top[0], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int link, int from, int to, Point2 seen, double tau, Rotation2 turn, double kappa)
    {
        var conjugate = new Point2(tau * seen.X, -tau * seen.Y);
        var headingWeight = tau * seen.LengthSquared + kappa;
        Form.Diagonal(from) += new Complex2x2(new(tau, 0), tau * seen, conjugate, new(headingWeight, 0));
        Form.Diagonal(to) += Diagonal(tau, kappa);
        Form.Link(link) = new(new(-tau, 0), default, -conjugate, -kappa * turn.Inverse.Direction);
    }
}
