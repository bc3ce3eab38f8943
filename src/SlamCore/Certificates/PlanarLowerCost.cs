using System.Numerics;

namespace SlamBench.Certificates;

/// <summary>
/// The <see cref="LowerCost{T}"/> of a planar graph. Headings and positions are complex numbers, each held as two
/// unknowns, so every entry of S is a 2×2 block that multiplies by a complex number.
/// </summary>
internal sealed class PlanarLowerCost<T> : LowerCost<T>
    where T : unmanaged,
        IAdditionOperators<T, T, T>, IAdditionOperators<T, double, T>, IMultiplyOperators<T, double, T>
{
    private const int Position = 2;

    private readonly Estimate estimate;
    private readonly Buffer<Rotation2> headings;

    public PlanarLowerCost(Dataset dataset, Estimate estimate, BlockGraph pattern, Buffer<T> entries)
        : base(pattern, entries, rows: 1)
    {
        this.estimate = estimate;
        headings = Workspace.Take<Rotation2>(dataset.PoseCount);
        for (var pose = 0; pose < headings.Length; pose++)
        {
            headings[pose] = estimate.Poses[pose].Rotation;
        }

        var link = 0;
        foreach (ref readonly var edge in dataset.PoseEdges.AsSpan())
        {
            AddPoseEdge(link++, edge);
        }

        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            AddSighting(link++, sighting.Pose, sighting.Landmark, sighting.Cartesian);
        }

        foreach (var prior in WorldEdges.Of(dataset.Graph))
        {
            if (prior.Vertex.IsPose)
            {
                AddPoseEdge(link, new(World, prior.Vertex.Index, prior.Value, prior.Information.As3x3));
            }
            else
            {
                AddSighting(link, World, prior.Vertex.Index, new(prior.Value.Position, prior.Information.As2x2));
            }
        }
    }

    private void AddPoseEdge(int link, in PoseEdge edge)
    {
        var (from, to, motion, information) = edge;
        var (seen, offset) = Observe(from, estimate.Poses[to].Position, motion.Position);
        var axes = motion.Rotation;
        var (fromAngle, toAngle) = (from == World ? 0 : estimate.Poses[from].Theta, estimate.Poses[to].Theta);
        var error = new Geometry.Vector3(axes.Inverse * offset, Angle.Wrap(toAngle - fromAngle - motion.Theta));
        var pull = information.Times(error);
        var part = IsotropicPart.OfPose(information);
        Constant += error.Dot(pull);

        AddTranslation(link, from, to, part.Translation, seen, axes * pull.XY);
        CountRounding(information.Position.Trace, seen, offset, pull.XY);

        // Its weight must not be negative. Any that it lacks is paid for at the largest change that an angle can make.
        Constant += Math.Min(part.Rotation, 0) * Math.Tau * Math.Tau;
        var weight = HeadingWeight.Of(Math.Max(part.Rotation, 0), pull.Theta, error.Theta);
        AddRotation(link, from, to, weight, pull.Theta);
        var angles = 1 + Math.Abs(fromAngle) + Math.Abs(toAngle) + Math.Abs(motion.Theta);
        Rounding.Add(information.TT, angles, error.Theta * error.Theta, Math.Abs(pull.Theta));
    }

    private void AddSighting(int link, int pose, int landmark, in RelativePosition sighting)
    {
        var (seen, error) = Observe(pose, estimate.Landmarks[landmark], sighting.Position);
        var pull = sighting.Information.Times(error);
        var weight = IsotropicPart.Of(sighting.Information).Translation;
        Constant += error.Dot(pull);
        AddTranslation(link, pose, headings.Length + landmark, weight, seen, pull);
        CountRounding(sighting.Information.Trace, seen, error, pull);
    }

    /// <summary>The lever d, and that less the measurement. The world cannot turn, so it has no lever.</summary>
    private (Point2 Lever, Point2 Offset) Observe(int observer, Point2 target, Point2 measured)
    {
        if (observer == World)
        {
            return (default, target - measured);
        }

        var lever = headings[observer].Inverse * (target - estimate.Poses[observer].Position);
        return (lever, lever - measured);
    }

    private void CountRounding(double trace, Point2 lever, Point2 error, Point2 pull) =>
        Rounding.Add(trace, Size(lever) + Size(error), error.LengthSquared, Size(pull) * (1 + Size(lever)));

    /// <summary>No less than its length, and cheaper.</summary>
    private static double Size(Point2 vector) => Math.Abs(vector.X) + Math.Abs(vector.Y);

    /// <summary>2 Re(conj(z β) w) + τ|w|², where w = Δp_j − Δp_i − d Δz.</summary>
    private void AddTranslation(int link, int from, int to, double weight, Point2 lever, Point2 pull)
    {
        var target = Pattern.SizeOf(to) - 2;
        var force = from == World ? pull : headings[from] * pull;
        LoadTranslation(from, to, weight, Size(pull), lever.LengthSquared);
        AddToDiagonal(to, target, default(T) + weight);
        AddSlope(to, target, force);
        if (from == World)
        {
            return;
        }

        // τ d − β.
        var (real, imaginary) = (Product(weight, lever.X) + -pull.X, Product(weight, lever.Y) + -pull.Y);
        AddToDiagonal(from, Position, default(T) + weight);
        AddToDiagonal(from, 0, real * lever.X + imaginary * lever.Y);
        Diagonal(from, Position, 0) += real;
        Diagonal(from, Position, 1) += imaginary * -1.0;
        Diagonal(from, Position + 1, 0) += imaginary;
        Diagonal(from, Position + 1, 1) += real;
        SetLink(link, 0, target, real * -1.0, imaginary);
        SetLink(link, Position, target, default(T) + -weight, default);
        AddSlope(from, Position, -force);
        AddSlope(from, 0, -lever.Cross(pull) * headings[from].Direction.Perpendicular);
    }

    /// <summary>2 Re(conj(i b m z_i) W) + k|W|², where W = Δz_j − m Δz_i and m is the estimate's own turn.</summary>
    private void AddRotation(int link, int from, int to, double weight, double torque)
    {
        LoadRotation(from, to, Math.Abs(weight) + Math.Abs(torque));
        AddToDiagonal(to, 0, default(T) + weight);
        AddSlope(to, 0, torque * headings[to].Direction.Perpendicular);
        if (from == World)
        {
            return;
        }

        var (cos, sin) = headings[from].Inverse * headings[to];
        var (real, imaginary) = (Product(weight, cos), Product(weight, sin));
        AddToDiagonal(from, 0, real * cos + imaginary * sin);
        SetLink(link, 0, 0, real * -1.0 + Product(-torque, sin), imaginary + Product(-torque, cos));
        AddSlope(from, 0, -torque * headings[from].Direction.Perpendicular);
    }

    private void AddToDiagonal(int block, int first, T value)
    {
        Diagonal(block, first, first) += value;
        Diagonal(block, first + 1, first + 1) += value;
    }

    private void SetLink(int link, int row, int column, T real, T imaginary)
    {
        Link(link, row, column) = Link(link, row + 1, column + 1) = real;
        Link(link, row + 1, column) = imaginary;
        Link(link, row, column + 1) = imaginary * -1.0;
    }

    private void AddSlope(int block, int first, Point2 slope)
    {
        Slope(0, block, first) += slope.X;
        Slope(0, block, first + 1) += slope.Y;
    }
}
