namespace SlamBench.Formats;

/// <summary>One line of a table of poses.</summary>
/// <param name="Line">Its number in the file.</param>
/// <param name="Pose">With no rotation if the line has none.</param>
/// <param name="Planar">The same pose, if it lies in the plane.</param>
internal sealed record TableRow(int Line, Pose3 Pose, Pose2? Planar)
{
    private const double Flat = 1e-6;
    private const double NanosecondsPerSecond = 1e9;

    /// <summary>Nanoseconds since 1970 lie between these. GTSAM's symbols, as ids, lie above.</summary>
    private const double FewestNanoseconds = 1e17, MostNanoseconds = 4e18;

    /// <summary>Its index, or else its time if that is a whole number.</summary>
    public VertexId? Id { get; private init; }

    /// <summary>In seconds, or else its id.</summary>
    public double? Time { get; private init; }

    /// <summary>The length of its quaternion as written; null if it has none.</summary>
    public double? QuaternionNorm { get; private init; }

    /// <summary>Its column of yaw, not wrapped; 0 if it has none.</summary>
    public double Yaw { get; private init; }

    /// <summary>The larger in size of its roll and pitch, not wrapped; 0 if it has none.</summary>
    public double Tilt { get; private init; }

    public static bool IsNanoseconds(double time) => time is > FewestNanoseconds and < MostNanoseconds;

    public static TableRow Read(string[] cells, TableColumns columns, int? idColumn, DecimalMarks marks, int line)
    {
        var row = ReadPose(columns, Values, line);
        if ((columns.Times is [var first, ..] ? first : idColumn) is not { } key)
        {
            return row;
        }

        var written = Fields.ParseNumber(cells[key], marks);
        var time = columns.Times is [_, _] ? Joined(Values(columns.Times)) : InSeconds(written, columns[key]);
        var idCell = time == written ? cells[key] : "";
        if (idColumn is { } index && index != key)
        {
            idCell = cells[index];
        }

        return row with { Time = time, Id = Fields.TryParseId(idCell, out var id) ? id : null };

        double[] Values(int[] part) =>
            Array.ConvertAll(part, column => Fields.ParseNumber(cells[column], marks) / (columns[column].Divisor ?? 1));
    }

    public static TableRow Of(int line, Pose3 pose)
    {
        var (position, turn) = pose;
        var isFlat = Math.Abs(position.Z) <= Flat && turn.Vector.XY.Length <= Flat;
        return new(line, pose, isFlat ? new(position.XY, Angle.Wrap(2 * Math.Atan2(turn.Z, turn.W))) : null);
    }

    /// <summary>The rotation with these nine entries, row by row; null if they are those of none.</summary>
    public static Rotation3? RotationOf(double[] m) =>
        Quaternions.OfMatrix(new(m[0], m[1], m[2]), new(m[3], m[4], m[5]), new(m[6], m[7], m[8]));

    private static TableRow ReadPose(TableColumns columns, Func<int[], double[]> values, int line)
    {
        var coordinates = values(columns.Position);
        var position = new Point3(coordinates[0], coordinates[1], coordinates.ElementAtOrDefault(2));
        if (values(columns.Quaternion) is [var qx, var qy, var qz, var qw])
        {
            // Whether zero means "no orientation" or is an error depends on the other rows.
            var written = new Rotation3(qx, qy, qz, qw);
            var rotation = written.Norm == 0 ? Rotation3.Identity : Quaternions.Checked(written);
            return Of(line, new(position, rotation)) with { QuaternionNorm = written.Norm };
        }

        if (values(columns.Rotation) is [_, ..] entries)
        {
            return Of(line, new(position, MatrixRotation(entries, values(columns.LastRow))));
        }

        var angles = values(columns.Angles);
        var yaw = angles.ElementAtOrDefault(0);
        var (pitch, roll) = (angles.ElementAtOrDefault(1), angles.ElementAtOrDefault(2));
        if ((position.Z, pitch, roll) == (0, 0, 0))
        {
            var planar = new Pose2(position.XY, yaw);
            return new(line, Pose3.Of(planar), planar) { Yaw = yaw };
        }

        var tilt = Rotation3.About(new(0, pitch, 0)) * Rotation3.About(new(roll, 0, 0));
        var row = Of(line, new(position, Rotation3.About(new(0, 0, yaw)) * tilt));
        return row with { Yaw = yaw, Tilt = Math.Max(Math.Abs(pitch), Math.Abs(roll)) };
    }

    private static Rotation3 MatrixRotation(double[] entries, double[] lastRow)
    {
        if (lastRow is [var a, var b, var c, var d] && new Point3(a, b, c).Length + Math.Abs(d - 1) > Flat)
        {
            throw new InputException("read row by row as a 4×4 matrix, its last row is not 0 0 0 1");
        }

        return RotationOf(entries)
            ?? throw new InputException("read row by row as a matrix, its left part is no rotation");
    }

    private static double InSeconds(double written, ColumnName name) =>
        written / (name.Divisor ?? (IsNanoseconds(written) ? NanosecondsPerSecond : 1));

    private static double Joined(double[] parts) => double.IsInteger(parts[0]) && parts[1] is >= 0 and < 1
        ? parts[0] + parts[1]
        : throw new InputException("the two columns of time are not whole seconds and a part of a second");
}
