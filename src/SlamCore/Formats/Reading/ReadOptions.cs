namespace SlamBench.Formats;

/// <summary>
/// What the noise numbers of <c>EDGE2</c>, <c>EDGE</c>, <c>ODOMETRY</c> and <c>LANDMARK</c> lines are.
/// The three of a <c>LANDMARK</c> are xx xy yy.
/// </summary>
public enum NoiseFormat
{
    /// <summary>
    /// Whichever fits the whole file. Where several are plausible, telling them apart takes the
    /// package SlamBench.LmGraphSlam.
    /// </summary>
    Auto,

    /// <summary>Information, in the order xx xy yy θθ xθ yθ.</summary>
    Toro,

    /// <summary>
    /// Covariance, in the order xx xy xθ yy yθ θθ, as in Victoria Park from GTSAM and the paper's authors' files.
    /// </summary>
    Covariance,

    /// <summary>
    /// Information, in the order xx xy xθ yy yθ θθ, as in g2o's <c>EDGE_SE2</c>, SLAM++ and RTAB-Map.
    /// </summary>
    Information,

    /// <summary>
    /// The upper triangle, row by row, of a matrix U whose UᵀU is the information, as iSAM writes it.
    /// </summary>
    SqrtInformation,

    /// <summary>Covariance in TORO's order, which GTSAM calls its graph format.</summary>
    ToroCovariance,
}

/// <summary>Settings for reading a <see cref="GraphFile"/>.</summary>
public sealed record ReadOptions
{
    /// <summary>How to read the noise of the lines whose tags do not settle it.</summary>
    public NoiseFormat NoiseFormat { get; init; }

    /// <summary>Whether a measurement of an unknown kind is skipped with a warning instead of refused.</summary>
    public bool IgnoreUnknown { get; init; }

    /// <summary>
    /// Whether an indefinite information matrix has its negative eigenvalues set to zero instead of being refused.
    /// </summary>
    public bool RepairInformation { get; init; }

    /// <summary>
    /// Whether the file is wanted only as a trajectory and map, so that its measurements do not matter.
    /// </summary>
    internal bool VerticesOnly { get; init; }

    /// <summary>What the user says that the columns of a table of poses are.</summary>
    internal GivenColumns Columns { get; init; } = new();
}
