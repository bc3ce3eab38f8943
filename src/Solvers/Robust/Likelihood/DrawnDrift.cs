using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SlamBench.Memory;
using SlamBench.Sparse;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.Solvers;

/// <summary>
/// How uncertain a graph is of measurements outside it. Their ends lie far apart in the factor, where exact covariances
/// would cost a solve each, so all share a few draws from the graph's uncertainty instead.
/// </summary>
internal static class DrawnDrift
{
    /// <summary>Eight draws or more for each unknown of a pose put a standard deviation within about 15%.</summary>
    private const int BatchesInPlane = 2, BatchesInSpace = 3;

    private const int AllAxes = Space.AxesInSpace;

    /// <summary>For each measurement, the covariance of what the graph predicts of it.</summary>
    public static Matrix6[] Of(Comparison[] compared, FactorGraph graph, SparseCholesky cholesky)
    {
        if (compared.Length == 0)
        {
            return [];
        }

        using var scope = Workspace.Open();
        var axes = graph.Space.Axes.AsSpan();
        var batches = graph.IsSpatial ? BatchesInSpace : BatchesInPlane;
        var draws = new InverseDraws(cholesky);
        var sums = Workspace.Zeroed<double>(compared.Length * AllAxes * AllAxes);
        for (var batch = 0; batch < batches; batch++)
        {
            draws.NextBatch(DenseFront.Widest);
            for (var i = 0; i < compared.Length; i++)
            {
                AddProducts(compared[i], draws, cholesky.Structure.Graph, axes, SumsOf(i));
            }
        }

        var share = 1.0 / (batches * InverseDraws.Batch);
        return [.. compared.Select((_, i) => share * Matrix6.Of(SumsOf(i)))];

        Span<double> SumsOf(int i) => sums.Span.Slice(i * AllAxes * AllAxes, AllAxes * AllAxes);
    }

    private static void AddProducts(
        in Comparison one, InverseDraws draws, BlockGraph blocks, ReadOnlySpan<int> axes, Span<double> sums)
    {
        var lever = one.Lever;
        for (var draw = 0; draw < InverseDraws.Batch; draw += Lanes.Count)
        {
            var from = StepOf(draws, draw, blocks, one.From, axes);
            var change = StepOf(draws, draw, blocks, one.To, axes);
            foreach (var axis in axes)
            {
                change[axis] -= from[axis];
            }

            // The observer's turn carries the far end of the lever along.
            change[0] -= from[4] * lever.Z - from[5] * lever.Y;
            change[1] -= from[5] * lever.X - from[3] * lever.Z;
            change[2] -= from[3] * lever.Y - from[4] * lever.X;
            foreach (var row in axes)
            {
                foreach (var column in axes)
                {
                    sums[AllAxes * row + column] += Vector256.Dot(change[row], change[column]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Steps StepOf(InverseDraws draws, int draw, BlockGraph blocks, int block, ReadOnlySpan<int> axes)
    {
        Steps steps = default;
        for (var i = 0; i < blocks.SizeOf(block); i++)
        {
            steps[axes[i]] = draws.FourOf(blocks.OffsetOf(block) + i, draw);
        }

        return steps;
    }

    /// <summary>A vertex's shift and turn in four draws, by axis.</summary>
    [InlineArray(AllAxes)]
    private struct Steps
    {
        private Lanes first;
    }
}
