using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>The lines of a trajectory, which have no tags: TUM, KITTI, EuRoC, or any columns that have names.</summary>
internal sealed class PoseTable(string file, GivenColumns given)
{
    private readonly TableHeader header = new();
    private readonly List<UnitRow> unitRows = [];
    private readonly List<string> warnings = [];
    private List<TableRow> rows = [];
    private TableColumns? columns;
    private int width;
    private int? idColumn;
    private bool isNamed, hasNanoseconds;

    public int Count => rows.Count;

    public IReadOnlyList<string> Warnings => warnings;

    private TableColumns Columns => columns!;

    private bool HasIndexBesideTime => idColumn is not null && Columns.Times is not [];

    public static bool StartsRow(ReadOnlySpan<char> first) => first.TrimStart("\"+-\u2212.") is [>= '0' and <= '9', ..];

    /// <summary>Offers a line that may name the columns, if it stands above the first row.</summary>
    public void OfferHeader(ReadOnlySpan<char> text, int line)
    {
        if (rows.Count == 0)
        {
            header.Offer(text, line);
        }
    }

    /// <summary>Takes a line above the first row if it gives the columns' units. Returns whether it did.</summary>
    public bool TryAddUnits(ReadOnlySpan<char> text, int line, bool isComment)
    {
        if (rows.Count > 0 || UnitRow.Of(text, line, isComment) is not { } units)
        {
            return false;
        }

        unitRows.Add(units);
        return true;
    }

    /// <summary>Whether a line that starts with a word is a row all the same, by the named columns.</summary>
    public bool HasRowShape(ReadOnlySpan<char> text)
    {
        var cells = TableCells.OfRow(text);
        if (!cells.Any(cell => StartsRow(cell)))
        {
            return false;
        }

        if (columns is not null)
        {
            return isNamed && cells.Length == width;
        }

        return given.List is null ? header.For(cells.Length) is not null : cells.Count(cell => StartsRow(cell)) > 1;
    }

    public void Add(ReadOnlySpan<char> text, DecimalMarks marks, int line)
    {
        var cells = TableCells.OfRow(text);
        if (columns is null)
        {
            ChooseColumns(cells, marks, hasCommas: text.Contains(','));
        }

        if (cells.Length != width)
        {
            throw new InputException(
                Invariant($"the line has {cells.Length} fields, but line {rows[0].Line} has {width}"));
        }

        try
        {
            rows.Add(TableRow.Read(cells, Columns, idColumn, marks, line));
        }
        catch (InputException e) when (rows.Count == 0 && given.List is null)
        {
            throw new InputException($"{e.Message}; if the layout is another, {given.Remedy}");
        }
    }

    /// <summary>Judges what only all the rows together can show.</summary>
    public void Finish()
    {
        if (columns is null)
        {
            return;
        }

        if (rows.Find(row => row.QuaternionNorm == 0) is { } zero && rows.Exists(row => row.QuaternionNorm > 0))
        {
            throw InputException.At(file, zero.Line, "the quaternion is zero, though other lines have a rotation");
        }

        if (!isNamed && columns is { Times: [_], Angles: [_] } && StackedMatrices.Of(rows, file) is { } matrices)
        {
            rows = matrices;
            columns = new(UsualColumns.Matrix(rows: 3));
        }

        if (given.List is null)
        {
            var doubts = isNamed
                ? TableDoubts.OfNamed(columns, rows)
                : TableDoubts.OfUsual(columns, rows, hasNanoseconds, width);
            warnings.AddRange(doubts.Select(doubt => $"{doubt}; to be sure, {given.Remedy}"));
        }
    }

    public Trajectory ToTrajectory()
    {
        var hasIds = rows.TrueForAll(row => row.Id is not null);
        if (HasIndexBesideTime)
        {
            // A counter that restarts, or that nobody filled in, numbers nothing.
            hasIds &= rows.DistinctBy(row => row.Id).Count() == rows.Count;
        }

        List<TableRow> sorted = [.. hasIds && !HasIndexBesideTime ? DistinctById() : rows.OrderBy(row => row.Time)];
        var isPlanar = rows.TrueForAll(row => row.Planar is not null);
        var trajectory = new Trajectory([.. sorted.Select(row => row.Pose)])
        {
            Ids = hasIds ? [.. sorted.Select(row => row.Id!.Value)] : null,
            Times = rows[0].Time is null ? null : [.. sorted.Select(row => row.Time!.Value)],
            Planar = isPlanar ? [.. sorted.Select(row => row.Planar!.Value)] : null,
            HasNamedTime = isNamed && Columns.Times is not [],
            HasIndexBesideTime = HasIndexBesideTime,
            HasAssumedHeading = !isNamed && Columns.Angles is not [],
            LacksOrientation = !Columns.HasOrientation || rows[0].QuaternionNorm == 0,
            HasZeroQuaternions = rows[0].QuaternionNorm == 0,
            IsTable = true,
        };
        return trajectory with { HasCameraAxes = Columns.Rotation is not [] && trajectory.LiesInXZ };
    }

    /// <summary>
    /// As the vertices of a graph, which are planar and have ids. Rows with none are numbered from 0.
    /// </summary>
    public void AddTo(VertexTable<Pose2> poses)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var trajectory = ToTrajectory();
        if (trajectory.LacksOrientation)
        {
            throw InputException.In(file, "the poses have no orientation; such a trajectory can only be scored");
        }

        if (trajectory.NeverTurns)
        {
            warnings.Add("the file may hold only positions: every orientation is the identity, and is kept so");
        }

        if (HasIndexBesideTime)
        {
            warnings.Add("the poses are numbered by their index, and the timestamps are left out");
        }

        foreach (var (index, row) in rows.Index())
        {
            try
            {
                if (row is { Id: null, Time: not null })
                {
                    throw new InputException("the timestamp is not an id; only evaluate takes real timestamps");
                }

                var planar = row.Planar
                    ?? throw new InputException("the pose is out of the plane; only evaluate takes such a trajectory");
                poses.Add(row.Id ?? index, planar, row.Line);
            }
            catch (InputException e)
            {
                throw InputException.At(file, row.Line, e.Message);
            }
        }
    }

    private void ChooseColumns(string[] cells, DecimalMarks marks, bool hasCommas)
    {
        width = cells.Length;
        var named = given.For(width) ?? header.For(width);
        if (named?.Conflict is { } conflict)
        {
            throw new InputException($"the header has both {conflict}, and either could be meant; {given.Remedy}");
        }

        isNamed = named is not null;
        columns = named ?? UsualFor(cells, marks, hasCommas);
        foreach (var units in unitRows)
        {
            units.ApplyTo(columns, width, given);
        }

        if (named is not null && given.List is null && TableDoubts.UnclearUnit(named) is { } unclear)
        {
            throw new InputException($"{unclear}; {given.Remedy}, each with its unit, as in x_mm or roll_deg");
        }

        // A ROS frame_id is a word, and numbers nothing.
        idColumn = columns.Ids.Where(column => StartsRow(cells[column])).Cast<int?>().FirstOrDefault();
    }

    private TableColumns UsualFor(string[] cells, DecimalMarks marks, bool hasCommas)
    {
        var usual = UsualColumns.Of(cells, marks, hasCommas) ?? throw new InputException(
            Invariant($"a line with no tag is read as a pose, but this has {width} fields: ")
            + "x y theta has 3, a position and quaternion 7, and a matrix 12 or 16, "
            + $"each with one more for an id or time; for another layout, {given.Remedy}");
        if (header.Contradiction(usual, width) is { } contradiction)
        {
            throw new InputException($"{contradiction}; {given.Remedy}");
        }

        if (header.NotUnderstood(width) is { } line)
        {
            warnings.Add(Invariant(
                $"line {line} names no x and y, so the columns are read as '{usual}'; to be sure, {given.Remedy}"));
        }

        hasNanoseconds = TableRow.IsNanoseconds(Fields.ParseNumber(cells[0], marks));
        return usual;
    }

    private IEnumerable<TableRow> DistinctById()
    {
        foreach (var same in rows.GroupBy(row => row.Id!.Value).OrderBy(same => same.Key, VertexId.Order))
        {
            var first = same.First();
            if (same.FirstOrDefault(row => row.Pose != first.Pose) is { } other)
            {
                var cause = Invariant($"pose {same.Key} already has a different value on line {first.Line}");
                throw InputException.At(file, other.Line, cause);
            }

            yield return first;
        }
    }
}
