using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SlamBench.Sparse.DenseFront;

namespace SlamBench.Sparse;

/// <summary>
/// Draws vectors whose covariance is the inverse of a factorised matrix, by solving Lᵀ x = z for random signs z. A
/// batch shares one pass over the factor, and is the same every time. It lives in the open <see cref="Workspace"/>.
/// </summary>
internal sealed unsafe class InverseDraws(SparseCholesky cholesky)
{
    public const int Batch = 16;

    private readonly SymbolicFactor structure = cholesky.Structure;

    /// <summary>In elimination order, with each unknown's draws side by side.</summary>
    private readonly Buffer<double> values = Workspace.Take<double>((long)Batch * cholesky.Structure.PaddedColumnCount);

    private ulong state = 1;

    /// <summary>An unknown's values in four draws of the latest batch. They are zero if it is held.</summary>
    public Vector256<double> FourOf(int unknown, int firstDraw) =>
        structure.ColumnOf[unknown] is var column and not EliminationTree.None
            ? At(values.Start + Batch * column + firstDraw)
            : default;

    public void NextBatch(VectorBits bits)
    {
        FillWithSigns();
        for (var s = structure.Supernodes.Length - 1; s >= 0; s--)
        {
            ref readonly var node = ref structure.Supernodes[s];
            switch (bits)
            {
                case VectorBits.Of512:
                    Solve<Eight>(node);
                    break;
                case VectorBits.Of256:
                    Solve<Four>(node);
                    break;
                default:
                    Solve<TwoAndTwo>(node);
                    break;
            }
        }
    }

    private void FillWithSigns()
    {
        var bitOfLane = Vector256.Create(1UL << 63, 1UL << 62, 1UL << 61, 1UL << 60);
        for (var i = 0; i < values.Length; i += Batch)
        {
            // The top bits of Knuth's 64-bit congruential generator.
            state = state * 6364136223846793005 + 1442695040888963407;
            for (var lane = 0; lane < Batch; lane += Tile)
            {
                var isClear = Vector256.Equals(Vector256.Create(state << lane) & bitOfLane, default);
                Vector256.ConditionalSelect(isClear.AsDouble(), All(1), All(-1)).Store(values.Start + i + lane);
            }
        }
    }

    /// <summary>Four columns at a time, from the last, for two vectors of draws at a time.</summary>
    private void Solve<T>(in Supernode node)
        where T : struct, ITileColumn<T>
    {
        var rows = structure.RowColumns.Start + node.FirstRow;
        nint width = node.Width, height = node.Height, end = width + node.Rows;
        for (var j = width - Tile; j >= 0; j -= Tile)
        {
            var tile = cholesky.Factor.Start + node.PanelOffset + j * height;
            for (var x = values.Start; x < values.Start + Batch; x += 2 * T.Rows)
            {
                T a0 = default, a1 = default, a2 = default, a3 = default;
                T b0 = default, b1 = default, b2 = default, b3 = default;
                for (var i = end - 1; i >= j + Tile; i--)
                {
                    var known = x + Batch * (i < width ? node.FirstColumn + i : rows[i - width]);
                    T left = T.Load(known), right = T.Load(known + T.Rows), weight = T.All(tile[i]);
                    a0.AddProduct(left, weight);
                    b0.AddProduct(right, weight);
                    weight = T.All(tile[height + i]);
                    a1.AddProduct(left, weight);
                    b1.AddProduct(right, weight);
                    weight = T.All(tile[2 * height + i]);
                    a2.AddProduct(left, weight);
                    b2.AddProduct(right, weight);
                    weight = T.All(tile[3 * height + i]);
                    a3.AddProduct(left, weight);
                    b3.AddProduct(right, weight);
                }

                var own = x + Batch * (node.FirstColumn + j);
                SolveDiagonalTile(tile + j, height, own, a0, a1, a2, a3);
                SolveDiagonalTile(tile + j, height, own + T.Rows, b0, b1, b2, b3);
            }
        }
    }

    /// <summary>Given each column's sum of products with the unknowns below the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveDiagonalTile<T>(double* c0, nint height, double* x, T s0, T s1, T s2, T s3)
        where T : struct, ITileColumn<T>
    {
        double* c1 = c0 + height, c2 = c1 + height, c3 = c2 + height;
        var y = Finish(x + 3 * Batch, s3, c3[3]);
        s2.AddProduct(y, T.All(c2[3]));
        s1.AddProduct(y, T.All(c1[3]));
        s0.AddProduct(y, T.All(c0[3]));
        y = Finish(x + 2 * Batch, s2, c2[2]);
        s1.AddProduct(y, T.All(c1[2]));
        s0.AddProduct(y, T.All(c0[2]));
        y = Finish(x + Batch, s1, c1[1]);
        s0.AddProduct(y, T.All(c0[1]));
        Finish(x, s0, c0[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Finish<T>(double* x, T sum, double reciprocal)
        where T : struct, ITileColumn<T>
    {
        T solved = default;
        solved.AddProduct(T.Load(x) - sum, T.All(reciprocal));
        solved.Store(x);
        return solved;
    }
}
