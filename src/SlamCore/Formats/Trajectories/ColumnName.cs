using System.Text.RegularExpressions;

namespace SlamBench.Formats;

/// <summary>What a column of a table of poses holds.</summary>
internal enum ColumnRole
{
    Unknown,
    Id,
    Time,
    X,
    Y,
    Z,
    Qx,
    Qy,
    Qz,
    Qw,
    Roll,
    Pitch,
    Yaw,
    MatrixEntry,

    /// <summary>Never read, but known so that degrees are not taken for metres.</summary>
    Geographic,
}

/// <summary>The way that an axis points, where its name says so and that bears on the order of the axes.</summary>
internal enum Compass
{
    None,
    North,
    East,
    Down,
}

/// <summary>What the name of one column says: <c>p_RS_R_x [m]</c>, <c>field.header.stamp</c>, <c>yawDeg</c>.</summary>
/// <param name="Text">The name as written.</param>
/// <param name="Role">What the column holds.</param>
/// <param name="Owner">The words that are left over, which tell <c>gt_x</c> from <c>odom_x</c>.</param>
internal sealed partial record ColumnName(string Text, ColumnRole Role, string Owner = "")
{
    private static readonly string[] PositionWords = ["p", "t", "pos", "position", "trans", "translation", "location"];
    private static readonly string[] QuaternionWords =
        ["q", "quat", "quaternion", "orientation", "ori", "rotation", "rot"];
    private static readonly string[] EmptyWords = ["field", "pose", "transform", "euler", "header"];

    /// <summary>These mark a rate or an uncertainty, which has axes too but is no part of the pose.</summary>
    private static readonly string[] DerivedWords =
    [
        "v", "vel", "velocity", "twist", "linear", "angular", "rate", "acc", "accel", "acceleration", "gyro", "bias",
        "std", "sigma", "var", "cov", "covariance", "err", "error", "delta",
    ];

    private static readonly Dictionary<string, ColumnRole> Roles = Table(
        (ColumnRole.Id, "id index idx frame seq sequence node vertex keyframe"),
        (ColumnRole.Time, "t ts time times stamp timestamp timestamps utime"),
        (ColumnRole.X, "x tx px posx positionx east easting"),
        (ColumnRole.Y, "y ty py posy positiony north northing"),
        (ColumnRole.Z, "z tz pz posz positionz up alt altitude height elevation"),
        (ColumnRole.Qx, "qx quatx orientationx"),
        (ColumnRole.Qy, "qy quaty orientationy"),
        (ColumnRole.Qz, "qz quatz orientationz"),
        (ColumnRole.Qw, "qw quatw orientationw"),
        (ColumnRole.Roll, "roll"),
        (ColumnRole.Pitch, "pitch"),
        (ColumnRole.Yaw, "yaw theta θ th heading psi phi angle"),
        (ColumnRole.Geographic, "lat latitude lon long longitude"));

    private static readonly Dictionary<string, double> UnitsPerSecond = Table(
        (1, "s sec secs second seconds"),
        (1e3, "ms msec millis milliseconds"),
        (1e6, "us µs μs usec usecs micros microseconds"),
        (1e9, "ns nsec nsecs nanos nanosec nanosecs nanosecond nanoseconds"));

    private static readonly Dictionary<string, double> UnitsPerMetre = Table(
        (1, "m metre meter metres meters"),
        (1e2, "cm centimetres centimeters"),
        (1e3, "mm millimetres millimeters"),
        (1e-3, "km kilometres kilometers"),
        (1 / 0.0254, "inch inches"),
        (1 / 0.3048, "ft foot feet"),
        (1 / 0.9144, "yd yard yards"));

    private static readonly Dictionary<string, double> UnitsPerRadian = Table(
        (1, "rad rads radian radians"), (1e3, "mrad"), (1 / Angle.Degree, "° deg degs degree degrees"));

    private static readonly Dictionary<string, Compass> Directions = Table(
        (Compass.North, "north northing"), (Compass.East, "east easting"), (Compass.Down, "down depth"));

    /// <summary>How many of the column's units make a second, a metre or a radian; null if the name has none.</summary>
    public double? Divisor { get; init; }

    /// <summary>What stands in the place of a unit, but is no known unit of what the column holds.</summary>
    public string? UnknownUnit { get; private init; }

    public Compass Direction { get; private init; }

    /// <summary>Whether it says outright that it is a position, or the stamp in a ROS message's header.</summary>
    public bool IsExplicit { get; private init; }

    /// <summary>The two digits of a matrix entry's name, which may count from 0 or from 1.</summary>
    public (int Row, int Column) Entry { get; private init; }

    public static ColumnName Of(string text)
    {
        if (MatrixEntry().Match(text) is { Success: true } entry)
        {
            var (row, column) = (entry.Groups[1].Value[0] - '0', entry.Groups[2].Value[0] - '0');
            return new(text, ColumnRole.MatrixEntry) { Entry = (row, column) };
        }

        var parts = text.Split(['[', '('], 2);
        var words = WordsOf(parts[0]);
        var unit = parts.Length > 1 ? UnitInBrackets(parts[1].Split(']', ')')[0].Trim()) : null;
        if (words is [.., var last] && IsUnit(last))
        {
            unit = last;
            words.RemoveAt(words.Count - 1);
        }

        if (words.Intersect(DerivedWords).Any())
        {
            return new(text, ColumnRole.Unknown);
        }

        var isPosition = words.Intersect(PositionWords).Any();
        var role = RoleOf(words, unit);
        if (role == ColumnRole.Unknown && words is [.., "w"])
        {
            // Anywhere else, w is the world or an angular velocity.
            role = ColumnRole.Qw;
            words.RemoveAt(words.Count - 1);
        }

        var direction = words is [.., var axis] ? Directions.GetValueOrDefault(axis) : Compass.None;
        if (role == ColumnRole.Unknown && direction == Compass.Down)
        {
            // It has no role until the other names show which way x and y point.
            words.RemoveAt(words.Count - 1);
        }

        // A last word "in" may be inches, or may tell an input from an output.
        unit ??= words is [_, .., "in"] ? "in" : null;
        double? divisor = unit is not null && UnitsOf(role).TryGetValue(unit, out var found) ? found : null;
        var known = EmptyWords.Concat(PositionWords).Concat(QuaternionWords).Concat(Roles.Keys);
        return new(text, role, string.Join(' ', words.Except(known)))
        {
            Divisor = divisor,
            UnknownUnit = divisor is null ? unit : null,
            Direction = direction,
            IsExplicit = role == ColumnRole.Time ? words.Contains("header") : isPosition,
        };
    }

    /// <summary>Whether a cell that stands alone is a known unit of any kind.</summary>
    public static bool IsWrittenUnit(string cell) => IsUnit(UnitOfCell(cell));

    /// <summary>The <see cref="Divisor"/> that such a cell gives this column; null if it is no unit for it.</summary>
    public double? DivisorOf(string cell) => UnitsOf(Role).TryGetValue(UnitOfCell(cell), out var found) ? found : null;

    private static string UnitOfCell(string cell) => cell == "in" ? "inch" : cell.ToLowerInvariant();

    /// <summary>The known unit among the words, else the whole text; null if that says nothing.</summary>
    private static string? UnitInBrackets(string text)
    {
        string[] words = [.. UnitWord().Matches(text).Select(word => word.Value.ToLowerInvariant())];

        // Neither "0.1 m" nor "m/s" is metres.
        var isScaled = text is [>= '0' and <= '9', ..] || text.AsSpan().ContainsAny("/^*");
        return words switch
        {
            [] => null,
            ["in"] when !isScaled => "inch",
            _ => isScaled ? text : Array.Find(words, IsUnit) ?? text,
        };
    }

    private static ColumnRole RoleOf(List<string> words, string? unit)
    {
        var role = words.Select(Roles.GetValueOrDefault).LastOrDefault(role => role != ColumnRole.Unknown);
        if (role is ColumnRole.X or ColumnRole.Y or ColumnRole.Z)
        {
            if (words.Intersect(QuaternionWords).Any())
            {
                return ColumnRole.Qx + (role - ColumnRole.X);
            }

            // An angle about an axis is not a position along it.
            var isAngle = words.Exists(word => word == "euler" || Roles.GetValueOrDefault(word) == ColumnRole.Yaw);
            return isAngle ? ColumnRole.Unknown : role;
        }

        return words switch
        {
            // A bare s is more often a scale or an arc length, and t1 is part of a translation.
            ["t", [>= '0' and <= '9']] => ColumnRole.Unknown,
            [] when unit is not (null or "s") && UnitsPerSecond.ContainsKey(unit) => ColumnRole.Time,
            ["pose"] => ColumnRole.Id,
            ["orientation"] => ColumnRole.Yaw,
            [.., "roll", "angle"] => ColumnRole.Roll,
            [.., "pitch", "angle"] => ColumnRole.Pitch,
            _ => role,
        };
    }

    private static Dictionary<string, double> UnitsOf(ColumnRole role) => role switch
    {
        ColumnRole.Time => UnitsPerSecond,
        ColumnRole.Roll or ColumnRole.Pitch or ColumnRole.Yaw => UnitsPerRadian,
        _ => UnitsPerMetre,
    };

    private static bool IsUnit(string word) =>
        UnitsPerSecond.ContainsKey(word) || UnitsPerMetre.ContainsKey(word) || UnitsPerRadian.ContainsKey(word);

    private static List<string> WordsOf(string text) =>
        [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    private static Dictionary<string, T> Table<T>(params (T Meaning, string Spellings)[] rows) => rows
        .SelectMany(row => row.Spellings.Split(' '), (row, spelling) => (spelling, row.Meaning))
        .ToDictionary();

    /// <summary>Words end at punctuation and at a capital after a small letter; "yawdeg" is two as well.</summary>
    [GeneratedRegex(@"°|\d+|\p{Ll}+?(?=(deg|rad)\b)|\p{Lu}*\p{Ll}+|\p{Lu}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"°|\p{L}+")]
    private static partial Regex UnitWord();

    [GeneratedRegex(@"^[rmtpRMTP]_?([0-4])_?([0-4])$")]
    private static partial Regex MatrixEntry();
}
