namespace SlamBench.RfmSlam;

/// <summary>How a relative rotation of standard deviation σ is weighted when the headings are optimised.</summary>
public enum RotationWeight
{
    /// <summary>κ = 1/σ, as the paper prints it.</summary>
    InverseDeviation,

    /// <summary>κ = 1/σ², the maximum-likelihood weight for independent rotations.</summary>
    InverseVariance,
}

/// <summary>Settings for <see cref="RfmSolver"/>. On the paper's maps the defaults are the paper's method.</summary>
public sealed record RfmOptions
{
    /// <summary>The weight κ in the orientation cost.</summary>
    public RotationWeight Weight { get; init; }

    /// <summary>
    /// The most earlier poses that one pose is paired with through shared landmarks; the earliest are kept.
    /// Without a bound, a robot that stands still or laps one loop would pair every pose with every other.
    /// </summary>
    public int MaxEdgesPerPose { get; init; } = 128;
}
