using static SlamBench.Formats.ColumnRole;

namespace SlamBench.Formats;

/// <summary>Which columns of a table hold the id, the time, the position and the orientation, by their names.</summary>
internal sealed class TableColumns
{
    private const int MatrixRows = 3;

    private readonly ColumnName[] names;

    /// <summary>The number that a matrix's first row and column have in the names.</summary>
    private readonly int firstEntry;

    public TableColumns(IEnumerable<string> texts)
    {
        names = WithNorthEastDown([.. texts.Select(ColumnName.Of)]);
        firstEntry = names.Any(name => name is { Role: MatrixEntry, Entry: (0, _) or (_, 0) }) ? 0 : 1;
        Position = FindPosition();
        Quaternion = FindQuaternion();
        Rotation = Quaternion is [] ? Entries(rows: [0, 1, 2], columns: [0, 1, 2]) : [];
        LastRow = Entries(rows: [MatrixRows], columns: [0, 1, 2, 3]);
        Angles = Quaternion is [] && Rotation is [] ? FindAngles() : [];
        Times = FindTimes();
        Ids = [.. All.Where(i => names[i].Role == Id).OrderBy(i => names[i].Owner.Length)];
    }

    public int Count => names.Length;

    /// <summary>Those of x, y and perhaps z. Like the other parts, it is empty if the names do not have it.</summary>
    public int[] Position { get; }

    /// <summary>Those of qx, qy, qz and qw.</summary>
    public int[] Quaternion { get; }

    /// <summary>Those of a rotation matrix, row by row.</summary>
    public int[] Rotation { get; }

    /// <summary>Those of a 4×4 matrix's last row.</summary>
    public int[] LastRow { get; }

    /// <summary>That of the yaw, and perhaps those of pitch and roll.</summary>
    public int[] Angles { get; }

    /// <summary>That of the time, or those of its whole seconds and their fraction.</summary>
    public int[] Times { get; }

    /// <summary>Those that may number the poses, the plainest name first.</summary>
    public int[] Ids { get; }

    /// <summary>Two names that could both be the same part of the pose; null if there are none.</summary>
    public string? Conflict { get; private set; }

    public bool HasOrientation => Quaternion.Length + Rotation.Length + Angles.Length > 0;

    /// <summary>The roles of the names that have one, in order.</summary>
    public IEnumerable<ColumnRole> Roles => names.Select(name => name.Role).Where(role => role != Unknown);

    public IEnumerable<ColumnName> Unread => All
        .Except([.. Position, .. Quaternion, .. Rotation, .. LastRow, .. Angles, .. Times, .. Ids.Take(1)])
        .Select(column => names[column]);

    private IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>The names of the position, the angles and the time whose unit is not understood.</summary>
    public IEnumerable<ColumnName> WithUnknownUnit =>
        Position.Concat(Angles).Concat(Times)
            .Select(column => names[column])
            .Where(name => name.UnknownUnit is not null);

    /// <summary>A name whose unit may be meant for another of the same part, which has none; null if none is.</summary>
    public (ColumnName With, ColumnName Without)? LoneUnit => LoneUnitOf(Position) ?? LoneUnitOf(Angles);

    public ColumnName this[int column] => names[column];

    /// <summary>Gives a column a unit that its name does not state.</summary>
    public void SetDivisor(int column, double divisor) => names[column] = names[column] with { Divisor = divisor };

    public override string ToString() => string.Join(' ', names.Select(name => name.Text));

    /// <summary>With down as the third axis, only north before east makes a right-handed frame.</summary>
    private static ColumnName[] WithNorthEastDown(ColumnName[] names)
    {
        return Array.ConvertAll(names, name => name.Direction != Compass.None && IsNorthEastDown(name.Owner)
            ? name with { Role = name.Direction switch { Compass.North => X, Compass.East => Y, _ => Z } }
            : name);

        bool IsNorthEastDown(string owner)
        {
            var own = Array.FindAll(names, name => name.Owner == owner);
            Compass[] needed = [Compass.North, Compass.East, Compass.Down];
            return !needed.Except(own.Select(name => name.Direction)).Any() && own.All(name => name.Role != Z);
        }
    }

    private (ColumnName With, ColumnName Without)? LoneUnitOf(int[] part)
    {
        var own = Array.ConvertAll(part, column => names[column]);
        return Array.Find(own, name => name.Divisor is not (null or 1)) is { } with
            && Array.Find(own, name => name.Divisor is null) is { } without
                ? (with, without)
                : null;
    }

    private int[] FindPosition()
    {
        if (Entries(rows: [0, 1, 2], columns: [3]) is [_, ..] translation)
        {
            return translation;
        }

        return OwnerOf(X, Y) is { } owner ? Find(owner, X, Y, Z) : [];
    }

    private int[] FindQuaternion() => OwnerOf(Qx, Qy, Qz, Qw) is { } owner ? Find(owner, Qx, Qy, Qz, Qw) : [];

    private int[] FindAngles()
    {
        // An angle with another owner, such as steering_angle, is not the pose's.
        var owner = Position is [var x, ..] && Has(names[x].Owner, Yaw) ? names[x].Owner : "";
        return Has(owner, Yaw) ? Find(owner, Yaw, Pitch, Roll) : [];
    }

    private int[] FindTimes()
    {
        // A ROS message's own stamp is when the pose held; any other time is when the message was recorded.
        var best = All
            .Where(i => names[i].Role == Time)
            .GroupBy(i => (IsOther: !names[i].IsExplicit, HasOwner: names[i].Owner.Length > 0))
            .MinBy(rank => rank.Key)?.ToList() ?? [];
        var seconds = best.FindAll(i => names[i].Divisor == 1);
        seconds = seconds is [] ? best.FindAll(i => names[i].Divisor is null) : seconds;
        var fractions = best.FindAll(i => names[i].Divisor > 1);
        if (seconds is [var whole] && fractions is [var fraction])
        {
            return [whole, fraction];
        }

        NoteConflict(best);
        return [.. best.Take(1)];
    }

    /// <summary>Of those that have all these roles: nobody, else one whose names say what they are, else any.</summary>
    private string? OwnerOf(params ColumnRole[] roles)
    {
        var best = All
            .Where(i => names[i].Role == roles[0] && roles.All(role => Has(names[i].Owner, role)))
            .GroupBy(i => (HasOwner: names[i].Owner.Length > 0, IsVague: !names[i].IsExplicit))
            .MinBy(rank => rank.Key)?.ToList() ?? [];
        NoteConflict(best);
        return best is [var first, ..] ? names[first].Owner : null;
    }

    private bool Has(string owner, ColumnRole role) => names.Any(name => name.Role == role && name.Owner == owner);

    /// <summary>The owner's column of each role, up to the first role that it lacks.</summary>
    private int[] Find(string owner, params ColumnRole[] roles)
    {
        var columns = new List<int>();
        foreach (var role in roles.TakeWhile(role => Has(owner, role)))
        {
            List<int> same = [.. All.Where(i => (names[i].Role, names[i].Owner) == (role, owner))];
            NoteConflict(same);
            columns.Add(same[0]);
        }

        return [.. columns];
    }

    private int[] Entries(int[] rows, int[] columns)
    {
        int[] found =
        [
            .. from row in rows
               from column in columns
               let entry = (row + firstEntry, column + firstEntry)
               select Array.FindIndex(names, name => name.Role == MatrixEntry && name.Entry == entry),
        ];
        return found.Contains(-1) ? [] : found;
    }

    private void NoteConflict(List<int> rivals)
    {
        if (rivals is [var first, var second, ..])
        {
            Conflict ??= $"{InputException.Quote(names[first].Text)} and {InputException.Quote(names[second].Text)}";
        }
    }
}
