namespace SlamBench.Formats;

/// <summary>Turns the noise numbers of a line into information, under each <see cref="NoiseFormat"/>.</summary>
internal static class NoiseLayout
{
    /// <summary>The comment by which our own files state the layout where the numbers would not.</summary>
    public const string CovarianceDeclaration = "# EDGE2 noise: covariance";

    /// <summary>The values of --noise-format, in the order of the enumeration.</summary>
    public static readonly string[] Names =
        ["auto", "toro", "covariance", "information", "sqrt-information", "toro-covariance"];

    public static string Name(this NoiseFormat format) => Names[(int)format];

    public static string Describe(this NoiseFormat format, bool isSpatial = false) => format switch
    {
        NoiseFormat.Covariance or NoiseFormat.ToroCovariance when isSpatial => "covariance (x y z roll pitch yaw)",
        NoiseFormat.SqrtInformation when isSpatial => "square-root information (x y z roll pitch yaw)",
        _ when isSpatial => "information (x y z roll pitch yaw)",
        NoiseFormat.Toro => "TORO information (xx xy yy tt xt yt)",
        NoiseFormat.ToroCovariance => "covariance in TORO's order (xx xy yy tt xt yt)",
        NoiseFormat.Covariance => "covariance (xx xy xt yy yt tt)",
        NoiseFormat.SqrtInformation => "square-root information (xx xy xt yy yt tt)",
        _ => "information (xx xy xt yy yt tt)",
    };

    /// <summary>
    /// Null if the numbers cannot be a covariance or a square root.
    /// Information is returned as it is, for the caller to judge.
    /// </summary>
    public static Symmetric3x3? Information(this NoiseFormat format, in Symmetric3x3 numbers)
    {
        var m = format is NoiseFormat.Toro or NoiseFormat.ToroCovariance
            ? new(XX: numbers.XX, XY: numbers.XY, YY: numbers.XT, TT: numbers.YY, XT: numbers.YT, YT: numbers.TT)
            : numbers;
        return format switch
        {
            NoiseFormat.Covariance or NoiseFormat.ToroCovariance => m.IsPositiveDefinite ? m.Inverse() : null,
            NoiseFormat.SqrtInformation => m is { XX: >= 0, YY: >= 0, TT: >= 0 } ? Square(m) : null,
            _ => m,
        };
    }

    public static Symmetric2x2? Information(this NoiseFormat format, in Symmetric2x2 numbers) => format switch
    {
        NoiseFormat.Covariance or NoiseFormat.ToroCovariance => numbers.IsPositiveDefinite ? numbers.Inverse() : null,
        NoiseFormat.SqrtInformation => numbers is { XX: >= 0, YY: >= 0 } ? Square(numbers) : null,
        _ => numbers,
    };

    /// <summary>UᵀU, where the numbers are the upper triangle of U.</summary>
    private static Symmetric3x3 Square(in Symmetric3x3 u)
    {
        var coupling = new Point2(u.XX * u.XT, u.XY * u.XT + u.YY * u.YT);
        var heading = u.XT * u.XT + u.YT * u.YT + u.TT * u.TT;
        return new(Square(u.Position), coupling, heading);
    }

    private static Symmetric2x2 Square(in Symmetric2x2 u) => new(u.XX * u.XX, u.XX * u.XY, u.XY * u.XY + u.YY * u.YY);
}
