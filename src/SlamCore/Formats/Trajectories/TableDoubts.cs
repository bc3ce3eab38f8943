namespace SlamBench.Formats;

/// <summary>Signs that a table was not meant as it was read.</summary>
internal static class TableDoubts
{
    /// <summary>Of heading with travel: 1 for a car and near 0 for unrelated numbers.</summary>
    private const double LeastAgreement = 0.5;

    /// <summary>Rounding to three decimals leaves a quaternion nearer to unit length than this.</summary>
    private const double NormRounding = 2e-3;

    private const double Rounding = 1e-9;
    private const int TumWidth = 8, NamesShown = 8;

    /// <summary>Those of columns that were known only by their number.</summary>
    public static IEnumerable<string> OfUsual(TableColumns columns, List<TableRow> rows, bool hasNanoseconds, int width)
    {
        var reading = $"the columns are read as '{columns}'";
        if (columns.Angles is not [] && !HeadingFollowsTravel(rows))
        {
            yield return $"{reading}, but theta does not follow the direction of travel, so it may be z or in degrees";
        }

        if (columns.Quaternion is [])
        {
            yield break;
        }

        if (hasNanoseconds && width == TumWidth)
        {
            yield return $"{reading}, but with nanoseconds both orders of the quaternion are common";
        }
        else if (rows[0].Pose.Rotation == new Rotation3(1, 0, 0, 0))
        {
            yield return $"{reading}, but the first quaternion is the identity if qw comes first";
        }

        var mayBeAngles = rows.Exists(row =>
            row.QuaternionNorm is (> 0 and < 1 - NormRounding) or > 1 + NormRounding);
        if (columns.Times is [] && mayBeAngles)
        {
            yield return $"{reading}, but not every quaternion has length 1, so they may be 't x y z roll pitch yaw'";
        }
    }

    /// <summary>Those of columns that a header named.</summary>
    public static IEnumerable<string> OfNamed(TableColumns columns, List<TableRow> rows)
    {
        var hasKey = columns.Times.Length + columns.Ids.Length > 0;
        var unread = columns.Unread.Where(name => name.Text.Length > 0).Take(NamesShown);
        var names = string.Join(", ", unread.Select(name => InputException.Quote(name.Text)));
        if (!(hasKey && columns.HasOrientation) && names.Length > 0)
        {
            var lacking = hasKey ? "orientation" : "id or time";
            yield return $"the header has no known name for the {lacking}, and these are not read: {names}";
        }

        // Radians that were never wrapped pass a full turn too, but they follow the travel.
        if (PassesFullTurn(rows) && columns[columns.Angles[0]].Divisor is null && !HeadingFollowsTravel(rows))
        {
            yield return "the heading is read in radians, but looks like degrees, whose name would be yaw_deg";
        }
        else if (rows.Exists(row => row.Tilt > Math.Tau) && columns.Angles.Skip(1).Any(i => columns[i].Divisor is null))
        {
            yield return "roll and pitch are read in radians, but look like degrees, whose name would be roll_deg";
        }

        foreach (var name in columns.WithUnknownUnit.DistinctBy(name => name.UnknownUnit))
        {
            yield return $"{UnknownUnitOf(name)}, and is passed over";
        }

        if (OfAxes(columns) is { } doubt)
        {
            yield return doubt;
        }

        if (columns is { Position.Length: 3, Angles.Length: 1 or 2 })
        {
            yield return "the header has z and a heading, but not both roll and pitch; what it lacks is taken as zero";
        }
    }

    /// <summary>Why a header's units leave the size of its poses open; null if they do not.</summary>
    public static string? UnclearUnit(TableColumns columns)
    {
        // Round brackets and last words may hold a remark, such as the frame, and a time's may hold its epoch.
        var unknown = columns.WithUnknownUnit.FirstOrDefault(name =>
            name.Role != ColumnRole.Time && name.Text.Contains('[', StringComparison.Ordinal));
        if (unknown is not null)
        {
            return UnknownUnitOf(unknown);
        }

        return columns.LoneUnit is var (with, without)
            ? $"the header gives a unit in {InputException.Quote(with.Text)}, "
                + $"but none in {InputException.Quote(without.Text)}, which may share it or not"
            : null;
    }

    private static string UnknownUnitOf(ColumnName name) =>
        $"in the header's {InputException.Quote(name.Text)}, {InputException.Quote(name.UnknownUnit!)} "
        + "is no known unit for that column";

    /// <summary>A third axis that may have been dropped, or axes whose order the orientation may not share.</summary>
    private static string? OfAxes(TableColumns columns)
    {
        var canTilt = columns.HasOrientation && columns.Angles.Length != 1;
        var dropped = columns.Unread.FirstOrDefault(name => name.Role == ColumnRole.Z || name.Direction == Compass.Down)
            ?? columns.Unread.FirstOrDefault(name => canTilt && name is { Role: ColumnRole.Unknown, Text.Length: > 0 });
        return columns.Position switch
        {
            [_, _] when dropped is not null && columns.HasOrientation =>
                $"the header has no known name for z, so it is 0, and {InputException.Quote(dropped.Text)} is not read",
            [var x, ..] when columns[x].Direction == Compass.North =>
                "north, east and down are read as x, y and z, so a trajectory in east, north and up needs --align",
            [var x, var y, ..] when columns[x].Direction == Compass.East && y < x && columns.HasOrientation =>
                "north stands before east, but east is read as x and north as y, also for the orientation",
            _ => null,
        };
    }

    private static bool PassesFullTurn(List<TableRow> rows) => rows.Exists(row => Math.Abs(row.Yaw) > Math.Tau);

    /// <summary>Multiples of 45 are nearly the same angles in radians as in degrees, so both units are tried.</summary>
    private static bool HeadingFollowsTravel(List<TableRow> rows)
    {
        var inRadians = Agreement(rows, unit: 1);
        var degreesFitBetter = PassesFullTurn(rows) && Agreement(rows, Angle.Degree) > inRadians + Rounding;
        return inRadians >= LeastAgreement && !degreesFitBetter;
    }

    /// <summary>Angles are doubled so that reversing agrees too, and a constant offset does not matter.</summary>
    private static double Agreement(List<TableRow> rows, double unit)
    {
        Point2 sum = default;
        var travelled = 0.0;
        foreach (var (from, to) in rows.Zip(rows.Skip(1)))
        {
            var step = (to.Pose.Position - from.Pose.Position).XY;
            var (sin, cos) = Math.SinCos(2 * (Angle.Of(step) - unit * from.Yaw));
            sum += step.Length * new Point2(cos, sin);
            travelled += step.Length;
        }

        return travelled > 0 ? sum.Length / travelled : 1;
    }
}
