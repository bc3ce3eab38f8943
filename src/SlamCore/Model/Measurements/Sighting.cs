using System.Runtime.CompilerServices;
using Relative = SlamBench.Model.IRelative<
    SlamBench.Model.Sighting, SlamBench.Geometry.Pose2, SlamBench.Geometry.Point2>;

namespace SlamBench.Model;

/// <summary>One measurement of a landmark from a pose, either range-bearing or Cartesian.</summary>
public readonly record struct Sighting : ISighting<Sighting, Pose2, Point2>
{
    // The two forms share storage: solvers stream through millions of these.
    private readonly double a, b, c, d, e;

    internal Sighting(int pose, int landmark, in RangeBearing z)
    {
        Pose = pose;
        Landmark = landmark;
        IsRangeBearing = true;
        (a, b, c, d) = z;
    }

    internal Sighting(int pose, int landmark, in RelativePosition z)
    {
        (Pose, Landmark) = (pose, landmark);
        (a, b) = z.Position;
        (c, d, e) = z.Information;
    }

    /// <summary>The index in <see cref="Dataset.PoseIds"/> of the observing pose.</summary>
    public int Pose { get; internal init; }

    /// <summary>The index in <see cref="Dataset.LandmarkIds"/> of the landmark.</summary>
    public int Landmark { get; internal init; }

    /// <summary>The measurement if it was made as range and bearing; otherwise null.</summary>
    public RangeBearing? RangeBearing => IsRangeBearing ? AsRangeBearing : null;

    /// <summary>The Cartesian measurement, or the smooth form of a range-bearing one.</summary>
    public RelativePosition Cartesian
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsRangeBearing ? AsRangeBearing.ToSmooth() : new(new(a, b), new(c, d, e));
    }

    internal bool IsRangeBearing { get; }

    internal RangeBearing AsRangeBearing => new(a, b, c, d);

    int Relative.Observer => Pose;

    int Relative.Target => Landmark;

    bool Relative.HasFullRank => IsRangeBearing || Cartesian.Information.HasFullRank;

    SymmetricMatrix Relative.Information => SymmetricMatrix.Of(Cartesian.Information);

    Sighting Relative.Invertible => IsRangeBearing ? this : With(InvertibleInformation);

    Point3 ISighting<Sighting, Pose2, Point2>.PositionInSpace => Point3.Of(Cartesian.Position);

    Symmetric3x3 ISighting<Sighting, Pose2, Point2>.NoiseInSpace => new(InvertibleInformation.Inverse(), default, 1);

    private Symmetric2x2 InvertibleInformation =>
        new Symmetric3x3(Cartesian.Information, default, Cartesian.Information.Trace).Invertible.Position;

    Sighting Relative.Between(int observer, int target) => this with { Pose = observer, Landmark = target };

    Sighting Relative.With(SymmetricMatrix information) => With(information.As2x2);

    Sighting Relative.Weighted(double weight) => With(Cartesian.Information.Scaled(weight));

    Sighting Relative.Checked()
    {
        if (!double.IsFinite(a) || !double.IsFinite(b))
        {
            throw new InputException($"the {(IsRangeBearing ? "range or the bearing" : "position")} is not finite");
        }

        if (IsRangeBearing && !(IsDeviation(c) && IsDeviation(d)))
        {
            throw new InputException("a standard deviation is not positive");
        }

        return this;

        static bool IsDeviation(double sigma) => sigma > 0 && double.IsNormal(sigma * sigma);
    }

    int Relative.CompareValues(in Sighting other) => Compare(other);

    int ISighting<Sighting, Pose2, Point2>.CompareViews(in Sighting other) => Compare(other);

    Point2 ISighting<Sighting, Pose2, Point2>.InWorld(Pose2 observer) => observer.ToWorld(Cartesian.Position);

    Sighting ISighting<Sighting, Pose2, Point2>.SeenThrough(Pose2 sensor)
    {
        var (position, information) = Cartesian;
        var seen = new RelativePosition(sensor.ToWorld(position), information.Rotated(sensor.Rotation));
        return new(Pose, Landmark, seen);
    }

    Sighting Relative.Redrawn(Pose2 observer, Point2 target, NoiseDraw noise)
    {
        var local = observer.ToLocal(target);
        if (IsRangeBearing)
        {
            var rangeSigma = noise.Level * AsRangeBearing.RangeSigma;
            var bearingSigma = noise.Level * AsRangeBearing.BearingSigma;
            var range = local.Length + rangeSigma * noise.Normal();
            var bearing = Angle.Of(local) + bearingSigma * noise.Normal();
            return new(Pose, Landmark, new RangeBearing(range, bearing, rangeSigma, bearingSigma));
        }

        var error = noise.Error(2);
        var position = local + new Point2(error[0], error[1]);
        return new(Pose, Landmark, new RelativePosition(position, Cartesian.Information.Scaled(noise.Weight)));
    }

    internal Sighting With(Symmetric2x2 information) =>
        new(Pose, Landmark, Cartesian with { Information = information });

    private int Compare(in Sighting other) => a != other.a
        ? a.CompareTo(other.a)
        : (b, c, d, e, IsRangeBearing).CompareTo((other.b, other.c, other.d, other.e, other.IsRangeBearing));
}
