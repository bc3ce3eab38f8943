namespace SlamBench.Formats;

/// <summary>Matrices written on three or four lines each, which by their width would pass for id x y θ.</summary>
internal static class StackedMatrices
{
    private const int RotationRows = 3;

    /// <summary>A pose for each matrix; null unless the rows begin with one.</summary>
    public static List<TableRow>? Of(List<TableRow> rows, string file)
    {
        if (PoseOf([.. rows.Take(RotationRows)]) is null)
        {
            return null;
        }

        var height = rows.Count > RotationRows && IsLastRow(rows[RotationRows]) ? RotationRows + 1 : RotationRows;
        var poses = new List<TableRow>();
        foreach (var block in rows.Chunk(height))
        {
            if (block.Length < height || !block.Skip(RotationRows).All(IsLastRow) || PoseOf(block) is not { } pose)
            {
                const string Cause = "the file begins with a pose's matrix, but none begins here";
                throw InputException.At(file, block[0].Line, Cause);
            }

            poses.Add(TableRow.Of(block[0].Line, pose));
        }

        return poses;
    }

    private static Pose3? PoseOf(TableRow[] block)
    {
        if (block.Select(NumbersOf).ToArray() is not [var a, var b, var c, ..])
        {
            return null;
        }

        var rotation = TableRow.RotationOf([.. a[..^1], .. b[..^1], .. c[..^1]]);
        return rotation is null ? null : new(new(a[^1], b[^1], c[^1]), rotation.Value);
    }

    private static bool IsLastRow(TableRow row) => NumbersOf(row) is [0, 0, 0, 1];

    private static double[] NumbersOf(TableRow row) =>
        [row.Time!.Value, row.Pose.Position.X, row.Pose.Position.Y, row.Yaw];
}
