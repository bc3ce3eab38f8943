using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SlamBench.Sparse;

/// <summary>Where one block of a matrix lies in the panel of its front.</summary>
/// <param name="source">The block's offset in the matrix.</param>
/// <param name="target">Its offset in the column-major panel.</param>
/// <param name="rows">Its height in the panel.</param>
/// <param name="columns">Its width in the panel.</param>
/// <param name="rowStep">The step in the matrix from one panel row to the next.</param>
/// <param name="columnStep">The step in the matrix from one panel column to the next.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Placement(int source, int target, byte rows, byte columns, byte rowStep, byte columnStep)
{
    // One word, so that one comparison tells a shape.
    private readonly int shape = Shape(rows, columns, rowStep, columnStep);

    public int Source => source;

    public int Target => target;

    private int Rows => (byte)shape;

    private int Columns => (byte)(shape >> 8);

    private int RowStep => (byte)(shape >> 16);

    private int ColumnStep => shape >> 24;

    /// <summary>The usual shapes are spelt out, so that the compiler unrolls them and knows their steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddToPanel(double* matrix, double* panel, nint height)
    {
        double* from = matrix + Source, to = panel + Target;
        if (Is(rows: 2, columns: 3, rowStep: 1, columnStep: 2))
        {
            AddColumns(from, to, height, rows: 2, columns: 3, rowStep: 1, columnStep: 2);
        }
        else if (Is(rows: 3, columns: 3, rowStep: 1, columnStep: 3))
        {
            AddColumns(from, to, height, rows: 3, columns: 3, rowStep: 1, columnStep: 3);
        }
        else if (Is(rows: 3, columns: 3, rowStep: 3, columnStep: 1))
        {
            AddColumns(from, to, height, rows: 3, columns: 3, rowStep: 3, columnStep: 1);
        }
        else if (Is(rows: 2, columns: 2, rowStep: 1, columnStep: 2))
        {
            AddColumns(from, to, height, rows: 2, columns: 2, rowStep: 1, columnStep: 2);
        }
        else if (Is(rows: 2, columns: 2, rowStep: 2, columnStep: 1))
        {
            AddColumns(from, to, height, rows: 2, columns: 2, rowStep: 2, columnStep: 1);
        }
        else if (Rows <= 4 && Columns <= 4)
        {
            AddColumns(from, to, height, Rows, Columns, RowStep, ColumnStep);
        }
        else
        {
            AddLarge(from, to, height);
        }
    }

    public void CopyFromPanel(double* matrix, double* panel, nint height)
    {
        for (var j = 0; j < Columns; j++)
        {
            for (var i = 0; i < Rows; i++)
            {
                matrix[Source + i * RowStep + j * ColumnStep] = panel[Target + i + j * height];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Is(int rows, int columns, int rowStep, int columnStep) => shape == Shape(rows, columns, rowStep, columnStep);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Shape(int rows, int columns, int rowStep, int columnStep) => rows | columns << 8 | rowStep << 16 | columnStep << 24;

    private void AddLarge(double* from, double* to, nint height)
    {
        for (nint j = 0, step = RowStep; j < Columns; j++, from += ColumnStep, to += height)
        {
            AddColumn(from, to, Math.Min(Rows, 4), step);
            if (Rows > 4)
            {
                AddColumn(from + 4 * step, to + 4, Rows - 4, step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumns(double* from, double* to, nint height, int rows, int columns, nint rowStep, nint columnStep)
    {
        AddColumn(from, to, rows, rowStep);
        if (columns > 1)
        {
            AddColumn(from + columnStep, to + height, rows, rowStep);
        }

        if (columns > 2)
        {
            AddColumn(from + 2 * columnStep, to + 2 * height, rows, rowStep);
        }

        if (columns > 3)
        {
            AddColumn(from + 3 * columnStep, to + 3 * height, rows, rowStep);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumn(double* from, double* to, int rows, nint step)
    {
        if (rows == 1)
        {
            to[0] += from[0];
            return;
        }

        (Vector128.Load(to) + (step == 1 ? Vector128.Load(from) : Vector128.Create(from[0], from[step]))).Store(to);
        if (rows == 3)
        {
            to[2] += from[2 * step];
        }
        else if (rows == 4)
        {
            (Vector128.Load(to + 2) + Vector128.Create(from[2 * step], from[3 * step])).Store(to + 2);
        }
    }
}
