namespace SlamBench.Model;

/// <summary>A Cartesian measurement of a landmark in a pose's own frame.</summary>
/// <param name="Position">Where the landmark was seen.</param>
/// <param name="Information">The inverse covariance of that position.</param>
public readonly record struct RelativePosition(Point2 Position, Symmetric2x2 Information);
