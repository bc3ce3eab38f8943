using SlamBench.Sparse;
using Complex = System.Numerics.Complex;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace SlamBench.Tests;

/// <summary>Our types as Math.NET's, for comparing with dense linear algebra.</summary>
internal static class Dense
{
    public static Matrix Of(Symmetric2x2 m) => Matrix.Build.DenseOfArray(new[,] { { m.XX, m.XY }, { m.XY, m.YY } });

    public static Matrix Of(Symmetric3x3 m) => Matrix.Build.DenseOfArray(new[,] { { m.XX, m.XY, m.XT }, { m.XY, m.YY, m.YT }, { m.XT, m.YT, m.TT } });

    public static Vector Of(Point2 p) => Vector.Build.Dense([p.X, p.Y]);

    public static Vector Of(Buffer<double> values) => Vector.Build.Dense(values.Span.ToArray());

    public static Matrix Rotation(double angle) => Matrix.Build.DenseOfArray(new[,] { { Math.Cos(angle), -Math.Sin(angle) }, { Math.Sin(angle), Math.Cos(angle) } });

    public static Matrix Of(Block block, int rows, int columns) => Matrix.Build.Dense(rows, columns, (i, j) => block[i, j]);

    /// <summary>The whole symmetric matrix, held blocks included.</summary>
    public static Matrix Of(BlockMatrix matrix)
    {
        var graph = matrix.Graph;
        var lower = Matrix.Build.Dense(graph.UnknownCount, graph.UnknownCount);
        for (var block = 0; block < graph.BlockCount; block++)
        {
            var diagonal = Of(matrix.Diagonal(block), graph.SizeOf(block), graph.SizeOf(block)).LowerTriangle();
            lower.AddAt(graph.OffsetOf(block), graph.OffsetOf(block), (diagonal + diagonal.StrictlyLowerTriangle()) / 2);
        }

        for (var link = 0; link < graph.Links.Length; link++)
        {
            var (a, b) = graph.Links[link];
            lower.AddAt(graph.OffsetOf(a), graph.OffsetOf(b), Of(matrix.Link(link), graph.SizeOf(a), graph.SizeOf(b)));
        }

        return lower + lower.Transpose();
    }

    public static ComplexMatrix Of(Complex2x2 m) =>
        ComplexMatrix.Build.Dense(2, 2, (i, j) => i == 0 ? new Complex(m.Top[2 * j], m.Top[2 * j + 1]) : new(m.Bottom[2 * j], m.Bottom[2 * j + 1]));

    public static ComplexMatrix Of(SimplicialCholesky<Complex2x2> matrix)
    {
        var graph = matrix.Graph;
        var half = ComplexMatrix.Build.Dense(2 * graph.BlockCount, 2 * graph.BlockCount);
        for (var block = 0; block < graph.BlockCount; block++)
        {
            half.SetSubMatrix(2 * block, 2 * block, Of(matrix.Diagonal(block)) / 2);
        }

        for (var link = 0; link < graph.Links.Length; link++)
        {
            var (a, b) = graph.Links[link];
            half.SetSubMatrix(2 * a, 2 * b, half.SubMatrix(2 * a, 2, 2 * b, 2) + Of(matrix.Link(link)));
        }

        return half + half.ConjugateTranspose();
    }

    public static void AddAt(this Matrix target, int row, int column, Matrix block) =>
        target.SetSubMatrix(row, column, target.SubMatrix(row, block.RowCount, column, block.ColumnCount) + block);

    /// <summary>The inverse over the unknowns that are not held, and zero elsewhere.</summary>
    public static Matrix InverseWithout(Matrix matrix, IEnumerable<int> held)
    {
        var keep = Matrix.Build.DenseOfRowVectors(Enumerable.Range(0, matrix.RowCount).Except(held).Select(i => Vector.Build.Dense(matrix.RowCount, j => i == j ? 1 : 0)));
        return keep.Transpose() * (keep * matrix * keep.Transpose()).Inverse() * keep;
    }
}
