using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>
/// Multifrontal Cholesky factorisation of a <see cref="BlockMatrix"/>. The analysis is made once and the pattern
/// must not change; after construction, nothing allocates. It lives in the open <see cref="Workspace"/>.
/// <code>
/// var matrix = new BlockMatrix(graph);
/// var cholesky = new SparseCholesky(matrix, MinimumDegree.Order(graph.Links, graph.BlockCount));
/// // fill matrix.Diagonal(block) and matrix.Link(link), then as often as needed:
/// if (cholesky.Factorize(damping)) cholesky.Solve(b, x);
/// </code>
/// </summary>
internal sealed unsafe class SparseCholesky
{
    /// <summary>A pivot that is this share of its diagonal entry is only the rounding error of that entry.</summary>
    public const double Rounding = 1e-14;

    private readonly BlockMatrix matrix;
    private readonly Buffer<double> updates, packed;
    private readonly FrontAssembler assembler;
    private readonly Substitution substitution;

    /// <param name="matrix">The matrix, which is read at each factorisation and never changed.</param>
    /// <param name="order">Every block once, in a fill-reducing order.</param>
    public SparseCholesky(in BlockMatrix matrix, Buffer<int> order)
    {
        this.matrix = matrix;
        Structure = new(matrix.Graph, order);

        // The last run of the last panel may overshoot.
        Factor = Workspace.Take<double>(Structure.EntryCount + DenseFront.Tile);
        updates = Workspace.Take<double>(Structure.UpdateEntryCount);
        packed = Workspace.Take<double>(Structure.PackedEntryCount);
        assembler = new(Structure, matrix.Entries, updates);
        substitution = new(Structure, Factor);
    }

    public SymbolicFactor Structure { get; }

    /// <summary>The panels of L, in the form that <see cref="DenseFront"/> describes.</summary>
    public Buffer<double> Factor { get; }

    public int Factorizations { get; private set; }

    /// <summary>Factorises matrix + damping × I. Returns false if that is not positive definite.</summary>
    public bool Factorize(double damping = 0) => FactorizeFronts(damping, substitute: false);

    /// <summary>Solves with the latest factorisation. The two vectors may be the same.</summary>
    public void Solve(Buffer<double> rightSide, Buffer<double> solution)
    {
        Forward(rightSide);
        substitution.Backward(solution);
    }

    /// <summary>bᵀ A⁻¹ b, with the latest factorisation.</summary>
    public double InverseQuadratic(Buffer<double> vector)
    {
        Forward(vector);
        return substitution.SquaredLength();
    }

    /// <summary><see cref="Factorize"/> and then <see cref="Solve"/>, with one pass fewer over the factor.</summary>
    public bool FactorizeAndSolve(Buffer<double> rightSide, Buffer<double> solution, double damping = 0)
    {
        substitution.Load(rightSide);
        var isPositiveDefinite = FactorizeFronts(damping, substitute: true);
        if (isPositiveDefinite)
        {
            substitution.Backward(solution);
        }

        return isPositiveDefinite;
    }

    /// <summary>Of the matrix that was factorised last.</summary>
    public double LogDeterminant()
    {
        var sum = 0.0;
        foreach (ref readonly var node in Structure.Supernodes)
        {
            for (var j = 0; j < node.Columns; j++)
            {
                sum -= 2 * Math.Log(Factor[node.PanelOffset + j * (node.Height + 1)]);
            }
        }

        return sum;
    }

    /// <summary>Whether some pivot of the latest factorisation is less than this share of its diagonal entry.</summary>
    public bool HasPivotBelow(double share)
    {
        using var scope = Workspace.Open();
        var reciprocals = Workspace.Take<double>(Structure.PaddedColumnCount);
        foreach (ref readonly var node in Structure.Supernodes)
        {
            for (var j = 0; j < node.Columns; j++)
            {
                reciprocals[node.FirstColumn + j] = Factor[node.PanelOffset + j * (node.Height + 1)];
            }
        }

        var graph = matrix.Graph;
        for (var block = 0; block < graph.BlockCount; block++)
        {
            for (var i = 0; !graph.IsHeld[block] && i < graph.SizeOf(block); i++)
            {
                var reciprocal = reciprocals[Structure.ColumnOf[graph.OffsetOf(block) + i]];
                if (share * matrix.Diagonal(block)[i, i] * reciprocal * reciprocal > 1)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// The largest product of a diagonal entry and the inverse's, which is about how much the inverse magnifies rounding. Pivots
    /// do not show it all: a small one can inherit the rounding of a large entry elsewhere.
    /// </summary>
    public double Magnification(in BlockMatrix inverse)
    {
        var (graph, worst) = (matrix.Graph, 0.0);
        for (var block = 0; block < graph.BlockCount; block++)
        {
            for (var i = 0; i < graph.SizeOf(block); i++)
            {
                worst = Math.Max(worst, matrix.Diagonal(block)[i, i] * inverse.Diagonal(block)[i, i]);
            }
        }

        return double.IsNaN(worst) ? double.PositiveInfinity : worst;
    }

    private void Forward(Buffer<double> rightSide)
    {
        substitution.Load(rightSide);
        var supernodes = Structure.Supernodes;
        for (var s = 0; s < supernodes.Length; s++)
        {
            substitution.Prefetch(supernodes[Math.Min(s + 1, supernodes.Length - 1)]);
            substitution.Forward(supernodes[s]);
        }
    }

    [SkipLocalsInit]
    private bool FactorizeFronts(double damping, bool substitute)
    {
        Factorizations++;
        SolveProgress.Current?.CountFactorization();
        const int CacheLine = 64;
        var room = stackalloc double[SmallFront.ScratchEntries + CacheLine / sizeof(double)];
        var zeros = (double*)(((nint)room + CacheLine - 1) & -CacheLine);
        new Span<double>(zeros, SmallFront.ScratchEntries).Clear();
        var scratch = new SmallFront(zeros);
        var supernodes = Structure.Supernodes;
        for (var s = 0; s < supernodes.Length; s++)
        {
            ref readonly var node = ref supernodes[s];
            substitution.Prefetch(supernodes[Math.Min(s + 1, supernodes.Length - 1)]);
            if (!Eliminate(node, scratch, damping))
            {
                return false;
            }

            if (substitute)
            {
                substitution.Forward(node);
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Eliminate(in Supernode node, SmallFront scratch, double damping)
    {
        double* panel = Factor.Start + node.PanelOffset, update = updates.Start + node.UpdateOffset;
        if (node.IsSmall)
        {
            assembler.Assemble(node, scratch, damping);
            return scratch.Eliminate(node, panel, update, DenseFront.Widest);
        }

        var front = new LargeFront(node, panel, update);
        assembler.Assemble(node, front, damping);
        return front.Eliminate(packed.Start, DenseFront.Widest);
    }
}
