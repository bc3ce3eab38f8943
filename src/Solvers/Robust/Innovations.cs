using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>How a measurement compares with what the rest of the graph predicts, if the noise is as stated.</summary>
/// <param name="Index">Through the pose edges and then the sightings.</param>
/// <param name="Distance">The squared Mahalanobis distance between the two.</param>
/// <param name="LogSpread">The log-determinant of the covariance of their difference.</param>
/// <param name="Novelty">By how much that exceeds the log-determinant of its own noise: what it would add to the graph.</param>
internal readonly record struct Innovation(int Index, double Distance, double LogSpread, double Novelty);

/// <summary>Compares measurements with an estimate of some of them, on the world's axes, given the factor at that estimate.</summary>
internal sealed class Innovations(FactorGraph dataset, Estimate3 estimate, IRefiner kept)
{
    /// <summary>Draws per unknown of a pose. They put a standard deviation within about 15%.</summary>
    private const int DrawsPerAxis = 8;

    private static readonly int[] AllAxes = [0, 1, 2, 3, 4, 5], PlanarAxes = [0, 1, 5];

    private readonly int edgeCount = dataset.Topology.PoseEdges.Length;
    private readonly BlockGraph graph = kept.Cholesky.Structure.Graph;

    /// <summary>
    /// Of measurements outside the graph. Their ends lie far apart in the factor, where exact covariances would cost a solve
    /// each and fill it in, so all share a few draws from the graph's uncertainty instead.
    /// </summary>
    public List<Innovation> OfCandidates(IReadOnlyList<int> candidates)
    {
        using var scope = Workspace.Open();
        Comparison[] compared = [.. candidates.Select(Compare)];
        var sums = new (Matrix3 Shift, Matrix3 Coupling, Matrix3 Turn)[compared.Length];
        var (draws, draw, bits) = (compared.Length == 0 ? 0 : DrawsPerAxis * dataset.PoseSize, Workspace.Take<double>(graph.UnknownCount), 1UL);
        for (var round = 0; round < draws; round++)
        {
            foreach (ref var value in draw)
            {
                // The top bit of Knuth's 64-bit congruential generator.
                bits = bits * 6364136223846793005 + 1442695040888963407;
                value = ((long)bits >> 63) | 1;
            }

            kept.Cholesky.Colour(draw, draw);
            for (var i = 0; i < compared.Length; i++)
            {
                Vector6 from = StepOf(draw, compared[i].From), to = StepOf(draw, compared[i].To);
                Point3 shift = to.Shift - from.Shift - from.Turn.Cross(compared[i].Lever), turn = to.Turn - from.Turn;
                sums[i] = (sums[i].Shift + Matrix3.Outer(shift, shift), sums[i].Coupling + Matrix3.Outer(shift, turn), sums[i].Turn + Matrix3.Outer(turn, turn));
            }
        }

        var found = new List<Innovation>(compared.Length);
        for (var i = 0; i < compared.Length; i++)
        {
            var (error, noise, hasTurn) = (compared[i].Error, compared[i].Noise, candidates[i] < edgeCount);
            var predicted = 1.0 / draws * new Matrix6(sums[i].Shift, sums[i].Coupling, sums[i].Coupling.Transposed, sums[i].Turn);
            if ((noise + predicted).Weigh(error, hasTurn) is var (distance, spread) && noise.Weigh(error, hasTurn) is var (_, own))
            {
                found.Add(new(candidates[i], distance, spread, spread - own));
            }
        }

        return found;
    }

    /// <summary>
    /// Of measurements in the graph, each as if it had been left out. Their ends are neighbours, so the selected inverse is
    /// exact. One that nothing else bears on is passed over.
    /// </summary>
    /// <param name="members">Each one's index, and its link in the graph.</param>
    public List<Innovation> OfMembers(IEnumerable<(int Index, int Link)> members)
    {
        using var scope = Workspace.Open();
        var (inverse, found) = (SelectedInverse.Of(kept.Cholesky), new List<Innovation>());
        foreach (var (index, link) in members)
        {
            var (from, to, lever, error, noise) = Compare(index);
            var observer = Matrix6.Of(inverse.Diagonal(from), AxesOf(from), AxesOf(from), isDiagonal: true).Swung(lever).Transposed.Swung(lever);
            var between = Matrix6.Of(inverse.Link(link), AxesOf(from), AxesOf(to), isDiagonal: false).Swung(lever);
            var left = noise + between + between.Transposed + -1 * (observer + Matrix6.Of(inverse.Diagonal(to), AxesOf(to), AxesOf(to), isDiagonal: true));
            if (left.Weigh(error, index < edgeCount) is var (distance, spare) && noise.Weigh(error, index < edgeCount) is var (_, own))
            {
                found.Add(new(index, distance, 2 * own - spare, own - spare));
            }
        }

        return found;
    }

    private ReadOnlySpan<int> AxesOf(int block) => (dataset.IsSpatial ? AllAxes : PlanarAxes).AsSpan(0, graph.SizeOf(block));

    private Vector6 StepOf(Buffer<double> step, int block)
    {
        var (at, isPose) = (graph.OffsetOf(block), block < estimate.Poses.Length);
        return graph.SizeOf(0) == 6
            ? new(step.Three(at), isPose ? step.Three(at + 3) : default)
            : new(new(step[at], step[at + 1], 0), new(0, 0, isPose ? step[at + 2] : 0));
    }

    private Comparison Compare(int index)
    {
        if (index < edgeCount)
        {
            var edge = dataset.Topology.PoseEdges[index];
            Pose3 from = estimate.Poses[edge.From], to = estimate.Poses[edge.To], expected = from.Compose(dataset.MotionOf(index));
            var error = new Vector6(to.Position - expected.Position, (to.Rotation * expected.Rotation.Inverse).RotationVector);
            return new(edge.From, edge.To, to.Position - from.Position, error, Matrix6.Of(dataset.NoiseOf(index), expected.Rotation.Matrix));
        }

        var (seen, (position, noise)) = (dataset.Topology.Sightings[index - edgeCount], dataset.SightingAt(index - edgeCount));
        var (pose, landmark) = (estimate.Poses[seen.Pose], estimate.Landmarks[seen.Landmark]);
        var onWorldAxes = default(Matrix6) with { ShiftShift = pose.Rotation.Matrix.Around(Matrix3.Of(noise)) };
        return new(seen.Pose, dataset.PoseCount + seen.Landmark, landmark - pose.Position, new(landmark - pose.ToWorld(position), default), onWorldAxes);
    }

    private readonly record struct Comparison(int From, int To, Point3 Lever, Vector6 Error, Matrix6 Noise);
}
