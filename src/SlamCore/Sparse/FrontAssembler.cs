using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SlamBench.Sparse.EliminationTree;

namespace SlamBench.Sparse;

/// <summary>Where a front is assembled.</summary>
internal unsafe interface IFront
{
    /// <summary>A column, to be indexed by the front's rows, and the step to the next one on its side of the panel's edge.</summary>
    double* Column(nint column, out nint stride);
}

/// <summary>Adds up a front: the damping, the matrix's blocks and the children's updates, in that order.</summary>
internal readonly unsafe struct FrontAssembler(SymbolicFactor structure, Buffer<double> entries, Buffer<double> updates)
{
    /// <summary>The front must be zero on and below its diagonal. Anything may land above it.</summary>
    public void Assemble<TFront>(in Supernode node, TFront front, double damping)
        where TFront : struct, IFront
    {
        AddMatrix(node, front, damping);
        var supernodes = structure.Supernodes;
        for (var child = node.FirstChild; child != None; child = supernodes[child].NextSibling)
        {
            AddUpdate(supernodes[child], front);
        }
    }

    /// <summary>Adds one run of columns, from its diagonal down. A short run of rows is filled up with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddColumns(double* from, nint fromStride, double* to, nint toStride, Run* run, Run* end, int columns)
    {
        do
        {
            var target = to + run->Row;
            var mask = run->Mask;
            Add(from, target, mask);
            if (columns > 1)
            {
                Add(from + fromStride, target + toStride, mask);
            }

            if (columns > 2)
            {
                Add(from + 2 * fromStride, target + 2 * toStride, mask);
            }

            if (columns > 3)
            {
                Add(from + 3 * fromStride, target + 3 * toStride, mask);
            }

            from += run->Length;
        }
        while (++run < end);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(double* from, double* to, Vector256<double> mask) => ((Vector256.Load(from) & mask) + Vector256.Load(to)).Store(to);
    }

    private void AddMatrix<TFront>(in Supernode node, TFront front, double damping)
        where TFront : struct, IFront
    {
        var panel = front.Column(0, out var stride);

        // Padding columns become part of an identity matrix.
        var corner = panel + (node.Width - 1) * (stride + 1);
        corner[0] = corner[-(stride + 1)] = corner[-2 * (stride + 1)] = 1;
        for (double* diagonal = panel, end = panel + node.Columns * (stride + 1); diagonal < end; diagonal += stride + 1)
        {
            *diagonal = damping;
        }

        var matrix = entries.Start;
        for (Placement* placement = structure.Placements.Start + node.FirstPlacement, end = placement + node.PlacementCount; placement < end; placement++)
        {
            placement->AddToPanel(matrix, panel, stride);
        }
    }

    private void AddUpdate<TFront>(in Supernode child, TFront front)
        where TFront : struct, IFront
    {
        Run* run = structure.Runs.Start + child.FirstRow, end = run + child.RunCount;
        nint size = child.UpdateSize;
        for (var from = updates.Start + child.UpdateOffset; run < end; from += run->Length * (size + 1), run++)
        {
            // Each case gives a constant, so that its loop has no branches.
            var to = front.Column(run->Row, out var stride);
            if (run->Length == 4)
            {
                AddColumns(from, size, to, stride, run, end, 4);
            }
            else if (run->Length == 3)
            {
                AddColumns(from, size, to, stride, run, end, 3);
            }
            else if (run->Length == 2)
            {
                AddColumns(from, size, to, stride, run, end, 2);
            }
            else
            {
                AddColumns(from, size, to, stride, run, end, 1);
            }
        }
    }
}
