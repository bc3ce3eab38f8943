using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>The marginal covariance of every vertex, on the world's axes and in the dataset's order. A fixed vertex has zero.</summary>
/// <param name="poses">One matrix over (x, y, θ) per pose.</param>
/// <param name="landmarks">One matrix over (x, y) per landmark.</param>
public sealed class Marginals(ImmutableArray<Symmetric3x3> poses, ImmutableArray<Symmetric2x2> landmarks)
{
    /// <summary>In the order of <see cref="Dataset.PoseIds"/>.</summary>
    public ImmutableArray<Symmetric3x3> Poses => poses;

    /// <summary>In the order of <see cref="Dataset.LandmarkIds"/>.</summary>
    public ImmutableArray<Symmetric2x2> Landmarks => landmarks;
}
