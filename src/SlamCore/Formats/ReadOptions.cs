namespace SlamBench.Formats;

/// <summary>What the six noise numbers of an <c>EDGE2</c> line are.</summary>
public enum NoiseFormat
{
    /// <summary>Whichever of <see cref="Toro"/> and <see cref="Covariance"/> fits the whole file.</summary>
    Auto,

    /// <summary>Information, in the order xx xy yy θθ xθ yθ.</summary>
    Toro,

    /// <summary>Covariance, in the order xx xy xθ yy yθ θθ, as GTSAM and the paper's authors write it.</summary>
    Covariance,

    /// <summary>Information, in the order xx xy xθ yy yθ θθ, as in g2o's <c>EDGE_SE2</c>.</summary>
    Information,
}

/// <summary>Settings for reading a <see cref="GraphFile"/>.</summary>
public sealed record ReadOptions
{
    /// <summary>How to read the noise of <c>EDGE2</c> lines.</summary>
    public NoiseFormat NoiseFormat { get; init; }

    /// <summary>Whether a measurement of an unknown kind is skipped with a warning instead of refused.</summary>
    public bool IgnoreUnknown { get; init; }

    /// <summary>Whether the file is wanted only as a trajectory and map, so that its measurements do not matter.</summary>
    internal bool VerticesOnly { get; init; }
}
