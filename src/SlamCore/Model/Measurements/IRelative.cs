namespace SlamBench.Model;

/// <summary>
/// A pose edge or a sighting: what a pose observed of another vertex. These two are structs with tuned loops, and this
/// is what the code that serves both spaces needs of them. Every other kind is a <see cref="MeasurementKind"/>.
/// </summary>
internal interface IRelative<TSelf, TPose, TTarget> : IEquatable<TSelf>
    where TSelf : struct, IRelative<TSelf, TPose, TTarget>
{
    int Observer { get; }

    int Target { get; }

    bool HasFullRank { get; }

    /// <summary>Of its error. It allocates, so ask <see cref="HasFullRank"/> first where speed matters.</summary>
    SymmetricMatrix Information { get; }

    /// <summary>The same with a very little information on any axis where it has none.</summary>
    TSelf Invertible { get; }

    TSelf Between(int observer, int target);

    TSelf With(SymmetricMatrix information);

    /// <summary>The same with that multiple of its information.</summary>
    TSelf Weighted(double weight);

    /// <summary>The same as a graph keeps it.</summary>
    /// <exception cref="InputException">Its values are not valid.</exception>
    TSelf Checked();

    /// <summary>Orders measurements between the same two vertices. Stored baselines rest on the order.</summary>
    int CompareValues(in TSelf other);

    /// <summary>The measurement of the true vertices whose error is one draw of its noise.</summary>
    TSelf Redrawn(TPose observer, TTarget target, NoiseDraw noise);
}

internal interface IPoseEdge<TSelf, TPose> : IRelative<TSelf, TPose, TPose>
    where TSelf : struct, IPoseEdge<TSelf, TPose>
{
    Pose3 MotionInSpace { get; }

    /// <summary>The covariance of its error in metres and radians, with 1 on any axis that its space lacks.</summary>
    Symmetric6x6 NoiseInSpace { get; }

    TSelf With(Pose3 motion);
}

internal interface ISighting<TSelf, TPose, TPoint> : IRelative<TSelf, TPose, TPoint>
    where TSelf : struct, ISighting<TSelf, TPose, TPoint>
{
    Point3 PositionInSpace { get; }

    /// <summary>Its covariance, with 1 on any axis that its space lacks.</summary>
    Symmetric3x3 NoiseInSpace { get; }

    /// <summary>Orders the landmarks that one pose is the first to see. Stored baselines rest on the order.</summary>
    int CompareViews(in TSelf other);

    /// <summary>Where it puts its landmark.</summary>
    TPoint InWorld(TPose observer);

    /// <summary>The same sighting in the robot's frame, if it was given in that of a sensor on the robot.</summary>
    TSelf SeenThrough(TPose sensor);
}
