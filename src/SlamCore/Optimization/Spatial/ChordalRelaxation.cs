namespace SlamBench.Optimization;

/// <summary>
/// Orientations from Σ κ‖R_j − R_i Z‖², and optionally Σ τ‖t_j − t_i − R_i d‖², with the anchors held and the other R
/// taken as any matrices (Martinec and Pajdla; Carlone, Tron, Daniilidis and Dellaert). The three rows of all R and t
/// are then three linear problems with one matrix. A pose's block is a row of R and, with translations, one entry of t.
/// It lives in the open <see cref="Workspace"/>.
/// </summary>
/// <param name="matrix">Zero, with no block held.</param>
internal readonly struct ChordalRelaxation(BlockMatrix matrix)
{
    /// <summary>The index of t in a pose's block, after the three entries of R.</summary>
    private const int Position = 3;

    /// <summary>Relative to the trace of a rotation's block.</summary>
    private const double Damping = 1e-14;

    /// <summary>Beside this weight all others vanish in rounding.</summary>
    private const double HoldWeight = 1e150;

    public void AddRotation(int link, Rotation3 turn, double weight)
    {
        var (from, to) = matrix.Graph.Links[link];
        matrix.Diagonal(from).Add(0, 0, weight * Matrix3.Identity);
        matrix.Diagonal(to).Add(0, 0, weight * Matrix3.Identity);
        matrix.Link(link).Subtract(0, 0, weight * turn.Matrix);
    }

    public void AddTranslation(int link, Point3 seen, double weight)
    {
        var (from, to) = matrix.Graph.Links[link];
        var target = matrix.Graph.SizeOf(to) - 1;
        var observer = matrix.Diagonal(from);
        var between = matrix.Link(link);
        observer.Add(0, 0, weight * Matrix3.Outer(seen, seen));
        observer[Position, Position] += weight;
        matrix.Diagonal(to)[target, target] += weight;
        between[Position, target] -= weight;
        for (var axis = 0; axis < 3; axis++)
        {
            observer[Position, axis] += weight * seen[axis];
            between[axis, target] -= weight * seen[axis];
        }
    }

    /// <summary>
    /// The nearest rotations, and how far the worst relaxed matrix is from a multiple of its own: 0 for exact data, and
    /// above 0.5 where the two ways round a loop disagree. Null if the matrix is singular.
    /// </summary>
    public (Rotation3[] Rotations, double Distortion)? Solve(SparseCholesky cholesky, Dataset3 dataset)
    {
        using var scope = Workspace.Open();
        var graph = matrix.Graph;
        Buffer<double>[] rows = [.. Enumerable.Range(0, 3).Select(_ => Workspace.Zeroed<double>(graph.UnknownCount))];
        Regularise();
        Anchor(rows, dataset);
        if (!cholesky.Factorize())
        {
            return null;
        }

        Array.ForEach(rows, row => cholesky.Solve(row, row));
        var rotations = new Rotation3[dataset.PoseCount];
        var leastFit = 1.0;
        for (var pose = 0; pose < rotations.Length; pose++)
        {
            var at = graph.OffsetOf(pose);
            var relaxed = new Matrix3(rows[0].Three(at), rows[1].Three(at), rows[2].Three(at));
            rotations[pose] = Rotation3.Nearest(relaxed);
            var cosine = relaxed.Dot(rotations[pose].Matrix) / Math.Sqrt(3 * relaxed.Dot(relaxed));
            leastFit = Math.Min(leastFit, cosine);
        }

        return (rotations, Math.Sqrt(Math.Max(1 - leastFit * leastFit, 0)));
    }

    /// <summary>
    /// What no term reaches, such as a turn about a line of landmarks, must not make the matrix singular.
    /// </summary>
    private void Regularise()
    {
        var graph = matrix.Graph;
        for (var block = 0; block < graph.BlockCount; block++)
        {
            var diagonal = matrix.Diagonal(block);
            var scale = graph.SizeOf(block) < 3 ? 0 : diagonal.Part(0, 0).Trace;
            for (var i = 0; i < graph.SizeOf(block); i++)
            {
                if (i < Position && scale > 0)
                {
                    diagonal[i, i] += Damping * scale;
                }
                else if (!(diagonal[i, i] > 0))
                {
                    diagonal[i, i] += 1;
                }
            }
        }
    }

    private void Anchor(Buffer<double>[] rows, Dataset3 dataset)
    {
        var graph = matrix.Graph;
        var origin = dataset.FixedPoses[0].Value.Position;
        foreach (var (pose, value) in dataset.FixedPoses)
        {
            for (var i = 0; i < graph.SizeOf(pose); i++)
            {
                matrix.Diagonal(pose)[i, i] += HoldWeight;
                for (var row = 0; row < 3; row++)
                {
                    var held = i < Position ? value.Rotation.Matrix[row][i] : (value.Position - origin)[row];
                    rows[row][graph.OffsetOf(pose) + i] = HoldWeight * held;
                }
            }
        }
    }
}
