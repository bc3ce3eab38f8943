namespace SlamBench.Formats;

/// <summary>Carries the noise that other tools state for a 3D pose over to g2o's error, and back.</summary>
internal static class SpatialNoise
{
    /// <summary>The comment by which our own files say that they are written for GTSAM.</summary>
    public const string WholeDeclaration = "# rotation error: whole";

    /// <summary>At a pitch of 90°, roll and yaw cannot be told apart, and their weights would be infinite.</summary>
    private const double LeastCosineOfPitch = 1e-3;

    /// <summary>The values of --rotation-error, in the order of the enumeration.</summary>
    public static readonly string[] RotationErrorNames = ["half", "whole"];

    public static string Name(this RotationError error) => RotationErrorNames[(int)error];

    public static SymmetricMatrix FromWholeAngle(SymmetricMatrix information) => WithTurnsScaled(information, 2);

    public static SymmetricMatrix ToWholeAngle(SymmetricMatrix information) => WithTurnsScaled(information, 0.5);

    /// <summary>Null if the numbers cannot be a covariance or a square root.</summary>
    public static SymmetricMatrix? Information(this NoiseFormat format, SymmetricMatrix numbers) => format switch
    {
        NoiseFormat.Covariance or NoiseFormat.ToroCovariance => numbers.Inverse(),
        NoiseFormat.SqrtInformation => Enumerable.Range(0, numbers.Size).All(i => numbers[i, i] >= 0)
            ? SymmetricMatrix.Isotropic(numbers.Size, numbers.Size, 1).Through((i, j) => i <= j ? numbers[i, j] : 0)
            : null,
        _ => numbers,
    };

    /// <summary>To first order, from information on the difference of two vectors x y z roll pitch yaw.</summary>
    public static SymmetricMatrix FromEuler(SymmetricMatrix information, Rotation3 measured)
    {
        // g2o's error lies on the measured axes. The last row is (−sin pitch, cos pitch sin roll, cos pitch cos roll).
        var axes = measured.Matrix;
        var (cosRoll, sinRoll) = Rotation2.Toward(new(axes.Z.Z, axes.Z.Y)).Direction;
        var secant = 1 / Math.Max(new Point2(axes.Z.Y, axes.Z.Z).Length, LeastCosineOfPitch);
        var tangent = -axes.Z.X * secant;
        var eulerRates = new Matrix3(
            new Point3(1, sinRoll * tangent, cosRoll * tangent),
            new Point3(0, cosRoll, -sinRoll),
            new Point3(0, sinRoll * secant, cosRoll * secant));
        return information.Through((i, j) => (i / 3, j / 3) switch
        {
            (0, 0) => axes[i][j],
            (1, 1) => 2 * eulerRates[i - 3][j - 3],
            _ => 0,
        });
    }

    /// <summary>
    /// The readings of the numbers of EDGE3 lines that only solving can tell apart. There is at least one.
    /// </summary>
    public static List<NoiseFormat> Plausible(List<SymmetricMatrix> lines)
    {
        var roots = lines.ConvertAll(numbers => NoiseFormat.SqrtInformation.Information(numbers));
        if (roots.Contains(null) || lines.Zip(roots).All(line => line.First.CompareTo(line.Second!) == 0))
        {
            return [NoiseFormat.Information];
        }

        // Nearly any numbers are a square root, so a bad line or two must not hand the file to that reading unopposed.
        return 2 * lines.Count(numbers => numbers.AsSemiDefinite() is null) > lines.Count
            ? [NoiseFormat.SqrtInformation]
            : [NoiseFormat.Information, NoiseFormat.SqrtInformation];
    }

    private static SymmetricMatrix WithTurnsScaled(SymmetricMatrix information, double factor) =>
        information.Through((i, j) => i != j ? 0 : i < 3 ? 1 : factor);
}
