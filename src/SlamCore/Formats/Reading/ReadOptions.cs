namespace SlamBench.Formats;

/// <summary>
/// What the noise numbers of <c>EDGE2</c>, <c>EDGE</c>, <c>ODOMETRY</c> and <c>LANDMARK</c> lines are.
/// The three of a <c>LANDMARK</c> are xx xy yy. The 21 of an <c>EDGE3</c> are in the same order under every layout.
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

/// <summary>What the information of a 3D pose edge or pose prior weighs.</summary>
public enum RotationError
{
    /// <summary>The vector part of the error's quaternion, which is half its angle, as in g2o.</summary>
    Half,

    /// <summary>The whole angle, as in GTSAM.</summary>
    Whole,
}

/// <summary>The standard deviations of a pose edge, on each axis.</summary>
/// <param name="Metres">Of its translation.</param>
/// <param name="Radians">Of its rotation.</param>
public sealed record EdgeNoise(double Metres, double Radians);

/// <summary>Settings for reading a <see cref="GraphFile"/>.</summary>
public sealed record ReadOptions
{
    /// <summary>How to read the noise of the lines whose tags do not settle it.</summary>
    public NoiseFormat NoiseFormat { get; init; }

    /// <summary>How the file states 3D information. If it is null and the file does not say, as g2o does.</summary>
    public RotationError? RotationError { get; init; }

    /// <summary>The noise of pose edges that have no noise numbers. If it is null, they are refused.</summary>
    public EdgeNoise? DefaultNoise { get; init; }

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
