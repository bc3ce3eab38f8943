using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// The marginal covariance of every vertex, on the world's axes and in the dataset's order. A fixed vertex has zero.
/// </summary>
/// <param name="poses">One matrix over (x, y, θ) per pose.</param>
/// <param name="landmarks">One matrix over (x, y) per landmark.</param>
public sealed class Marginals(ImmutableArray<Symmetric3x3> poses, ImmutableArray<Symmetric2x2> landmarks) : IMarginals
{
    /// <summary>In the order of <see cref="Dataset.PoseIds"/>.</summary>
    public ImmutableArray<Symmetric3x3> Poses => poses;

    /// <summary>In the order of <see cref="Dataset.LandmarkIds"/>.</summary>
    public ImmutableArray<Symmetric2x2> Landmarks => landmarks;

    int IMarginals.PoseCount => poses.Length;

    Symmetric3x3 IMarginals.OfPosition(int pose) => new(poses[pose].Position, default, 0);

    Symmetric3x3 IMarginals.OfLandmark(int landmark) => new(landmarks[landmark], default, 0);
}

/// <summary>The same in space.</summary>
/// <param name="poses">
/// One matrix per pose, over its position and a small turn about the world's axes in radians.
/// </param>
/// <param name="landmarks">One matrix over (x, y, z) per landmark.</param>
public sealed class Marginals3(ImmutableArray<Symmetric6x6> poses, ImmutableArray<Symmetric3x3> landmarks) : IMarginals
{
    /// <summary>In the order of <see cref="Dataset3.PoseIds"/>.</summary>
    public ImmutableArray<Symmetric6x6> Poses => poses;

    /// <summary>In the order of <see cref="Dataset3.LandmarkIds"/>.</summary>
    public ImmutableArray<Symmetric3x3> Landmarks => landmarks;

    int IMarginals.PoseCount => poses.Length;

    Symmetric3x3 IMarginals.OfPosition(int pose) => poses[pose].Position;

    Symmetric3x3 IMarginals.OfLandmark(int landmark) => landmarks[landmark];
}

/// <summary><see cref="Marginals"/> or <see cref="Marginals3"/>, for the code that both share.</summary>
internal interface IMarginals
{
    int PoseCount { get; }

    /// <summary>The covariance of a pose's position, with zeros for z if it is planar.</summary>
    Symmetric3x3 OfPosition(int pose);

    Symmetric3x3 OfLandmark(int landmark);
}
