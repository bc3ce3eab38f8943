namespace SlamBench.Model;

/// <summary>The rigid motion of one body as a small least-squares problem. It leaves the body where it was.</summary>
internal sealed class BodyFit
{
    private const int MostSteps = 25;

    /// <summary>A descent ends at a step that gains less than this share of the cost.</summary>
    private const double Tolerance = 1e-4;

    private const double FirstDamping = 1e-3, DampingFactor = 5;

    private const double FarMetres = 1e3;

    private const int AxesAcrossLine = 2;

    private readonly BodyPlacer placer;
    private readonly Space space;
    private readonly int unknowns;

    /// <summary>Each measurement, which of its vertices is the body's, and where that is now.</summary>
    private readonly List<(Measurement Measurement, int Own, Pose3 Value)> terms;

    /// <summary>The body turns about this point of its own.</summary>
    private readonly Point3 centre;

    /// <param name="placer">Holds the estimate.</param>
    /// <param name="space">Its space.</param>
    /// <param name="measurements">Each has one vertex in the body.</param>
    /// <param name="isOwn">Whether a vertex is in the body.</param>
    /// <param name="unknowns">Those of a pose, or of a point if the body is one.</param>
    public BodyFit(
        BodyPlacer placer, Space space, List<Measurement> measurements, Func<Vertex, bool> isOwn, int unknowns)
    {
        (this.placer, this.space, this.unknowns) = (placer, space, unknowns);
        terms =
        [
            .. from measurement in measurements
               let own = isOwn(measurement.Vertices[0]) ? 0 : 1
               select (measurement, own, placer.ValueOf(measurement.Vertices[own])),
        ];
        centre = terms.Aggregate(default(Point3), (sum, term) => sum + 1.0 / terms.Count * term.Value.Position);
    }

    public int Starts { get; init; }

    /// <summary>The RMS length of the measurements that join it to the rest, and 1 if there are none.</summary>
    public double Reach => field > 0 ? field : field = MeasureReach();

    private IEnumerable<(Measurement Measurement, int Own, Pose3 Value)> Links =>
        terms.Where(term => term.Measurement.Vertices.Length > 1);

    /// <summary>
    /// The ends of descents from starts that each satisfy one measurement, and from where the body is.
    /// </summary>
    public IEnumerable<(Pose3 Motion, double Cost)> Minima()
    {
        var links = Links.ToList();
        var spread = links.Select(link => (OtherEnd(link).Position - OtherEnd(links[0]).Position).Length)
            .Append(1)
            .Max();
        var starts = Enumerable.Range(0, links.Count == 0 ? 0 : Starts).Select(StartAt);
        return starts.Append(Pose3.Identity).Select(Descend);

        Pose3 StartAt(int start)
        {
            var link = links[(int)(Spread(start, 2) * links.Count)];
            var turn = unknowns == space.PointSize ? Rotation3.Identity : AnyTurn(start);
            var any = spread * (0.1 + Spread(start, 3)) * (AnyTurn(start + Starts) * new Point3(1, 0, 0));
            var (kind, other) = (link.Measurement.Kind, OtherEnd(link));
            var position = link.Own == 0
                ? other.Position - kind.OffsetLike(link.Measurement, turn * link.Value.Rotation, any)
                : other.Position + kind.OffsetLike(link.Measurement, other.Rotation, any);
            return new(position - turn * link.Value.Position, turn);
        }
    }

    /// <summary>Levenberg-Marquardt.</summary>
    public (Pose3 Motion, double Cost) Descend(Pose3 motion)
    {
        var (problem, damping) = (Linearized(motion), FirstDamping);
        for (var steps = 0; steps < MostSteps && problem.Step(damping) is { } step; steps++)
        {
            var change = Vector6.OnAxes(space.Axes.AsSpan(0, unknowns), step);
            var rotation = motion.Rotation.TurnedBy(change.Turn);
            var moved = new Pose3(motion.ToWorld(centre) + change.Shift - rotation * centre, rotation);
            var next = Linearized(moved);
            var gain = problem.Cost - next.Cost;
            (motion, problem, damping) = gain > 0
                ? (moved, next, damping / DampingFactor)
                : (motion, problem, damping * DampingFactor * DampingFactor);
            if (Math.Abs(gain) <= Tolerance * problem.Cost)
            {
                break;
            }
        }

        return (motion, problem.Cost);
    }

    /// <summary>The furthest that a measured vertex lies from itself under two motions.</summary>
    public double Apart(Pose3 one, Pose3 other) =>
        terms.Max(term => (one.ToWorld(term.Value.Position) - other.ToWorld(term.Value.Position)).Length);

    /// <inheritdoc cref="BodyPlacer.Stiffness"/>
    public double Stiffness()
    {
        var information = Linearized(Pose3.Identity).Information;

        // Priors alone set no length, and a shift that they leave free is held by the gauge.
        var metres = Links.Any() ? Reach : FarMetres;
        var scaled = information.Through((i, j) => i != j ? 0 : i < space.PointSize ? metres : 1);

        // A straight route bends towards the noise of its fixes, and each then seems to resist a turn about it.
        // Likewise, the bearings of a landmark straight ahead seem to give its distance.
        var bearings = terms.Count(term => term.Measurement.Kind is PlanarBearing);
        var fixes = terms.Count(term => term.Measurement.Kind == SpatialPositionPrior.OfPose);
        return Math.Max(scaled.LeastEigenvalue - AxesAcrossLine * fixes - bearings, 0);
    }

    /// <summary>Numbers between 0 and 1 that spread evenly, in a different way for each prime.</summary>
    private static double Spread(int index, int prime) => (index + 0.5) * Math.Sqrt(prime) % 1;

    /// <summary>Turns that spread evenly over those of the space, by Shoemake's rule in 3D.</summary>
    private Rotation3 AnyTurn(int index)
    {
        var yaw = Rotation2.FromAngle(Math.Tau * Spread(index, 5));
        var tilt = Rotation2.FromAngle(Math.Tau * Spread(index, 7));
        var tilted = space.IsSpatial ? Spread(index, 11) : 0;
        var (across, along) = (Math.Sqrt(tilted), Math.Sqrt(1 - tilted));
        return new(across * tilt.Cos, across * tilt.Sin, along * yaw.Sin, along * yaw.Cos);
    }

    private double MeasureReach()
    {
        var squares = Links.Select(link => (link.Value.Position - OtherEnd(link).Position).LengthSquared);
        var meanSquare = squares.DefaultIfEmpty().Average();
        return meanSquare > 0 ? Math.Sqrt(meanSquare) : 1;
    }

    private Pose3 OtherEnd((Measurement Measurement, int Own, Pose3 Value) link) =>
        placer.ValueOf(link.Measurement.Vertices[1 - link.Own]);

    private SmallLeastSquares Linearized(Pose3 motion)
    {
        var problem = new SmallLeastSquares(unknowns);
        Span<double> storage = stackalloc double[Residual.Capacity];
        Span<double> jacobian = stackalloc double[Space.AxesInSpace * unknowns];
        Span<double> slopes = stackalloc double[Space.AxesInSpace];
        foreach (var (measurement, own, value) in terms)
        {
            storage.Clear();
            var residual = new Residual(storage);
            var vertex = measurement.Vertices[own];
            placer.Evaluate(measurement, residual, vertex, motion.Compose(value));
            var lever = motion.Rotation * (value.Position - centre);
            for (var row = 0; row < measurement.Kind.Size; row++)
            {
                for (var unknown = 0; unknown < space.SizeOf(vertex.Type); unknown++)
                {
                    slopes[unknown] = residual.Derivative(row, own, unknown);
                }

                var slope = Vector6.OnAxes(space.Axes.AsSpan(0, space.SizeOf(vertex.Type)), slopes);
                slope = slope with { Turn = slope.Turn + lever.Cross(slope.Shift) };
                for (var unknown = 0; unknown < unknowns; unknown++)
                {
                    jacobian[row * unknowns + unknown] = slope[space.Axes[unknown]];
                }
            }

            problem.Add(measurement.Weight, residual.Error, jacobian);
        }

        return problem;
    }
}
