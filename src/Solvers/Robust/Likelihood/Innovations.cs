using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>How a measurement compares with what the rest of the graph predicts, if the noise is as stated.</summary>
/// <param name="Index">Through the pose edges and then the sightings.</param>
/// <param name="Distance">The squared Mahalanobis distance between the two.</param>
/// <param name="LogSpread">The log-determinant of the covariance of their difference.</param>
/// <param name="InformationGain">By how much that exceeds the log-determinant of its own noise.</param>
/// <param name="LogNearMiss">The log of its density under a <see cref="NearMissModel"/>, if there is one.</param>
internal readonly record struct Innovation(
    int Index, double Distance, double LogSpread, double InformationGain, double LogNearMiss = double.NegativeInfinity);

/// <summary>Compares measurements with an estimate of the inliers, given the factor at that estimate.</summary>
/// <param name="graph">All measurements.</param>
/// <param name="estimate">The minimum of the inliers.</param>
/// <param name="inliers">Their problem, factorised there.</param>
/// <param name="scale">The true variances as a multiple of the stated ones.</param>
/// <param name="nearMisses">What is known of those, if anything.</param>
internal sealed class Innovations(
    FactorGraph graph, Estimate3 estimate, IRefiner inliers, double scale = 1, NearMissModel? nearMisses = null)
{
    /// <summary>Eight draws or more for each unknown of a pose put a standard deviation within about 15%.</summary>
    private const int BatchesInPlane = 2, BatchesInSpace = 3;

    private readonly int edgeCount = graph.Topology.PoseEdges.Length;
    private readonly BlockGraph blocks = inliers.Cholesky.Structure.Graph;

    /// <summary>
    /// Of measurements outside the graph. Their ends lie far apart in the factor, where exact covariances would cost a
    /// solve each, so all share a few draws from the graph's uncertainty instead.
    /// </summary>
    public List<Innovation> OfCandidates(IReadOnlyList<int> candidates)
    {
        Comparison[] compared = [.. candidates.Select(index => Comparison.Of(graph, estimate, index))];
        var predicted = PredictedCovariances(compared);
        var found = new List<Innovation>(compared.Length);
        for (var i = 0; i < compared.Length; i++)
        {
            var (_, _, _, error, noise) = compared[i];
            var hasTurn = candidates[i] < edgeCount;
            var covariance = noise + predicted[i];
            if (covariance.Weigh(error, hasTurn) is var (distance, spread)
                && noise.Weigh(error, hasTurn) is var (_, own))
            {
                var innovation = new Innovation(candidates[i], distance, spread, spread - own);
                found.Add(hasTurn && nearMisses is not null ? WithNearMiss(innovation, error, covariance) : innovation);
            }
        }

        return found;
    }

    /// <summary>The log of the odds that a pose edge outside the graph is right, and not another motion.</summary>
    public double LogOddsAgainst(int edge, Pose3 other)
    {
        var measured = Comparison.Of(graph, estimate, edge);
        var covariance = measured.Noise + PredictedCovariances([measured])[0];
        return (DistanceOf(Comparison.OfEdge(graph, estimate, edge, other)) - DistanceOf(measured)) / (2 * scale);

        double DistanceOf(Comparison one) => covariance.Weigh(one.Error, hasTurn: true)?.Distance ?? 0;
    }

    /// <summary>
    /// Of measurements in the graph, each as if it had been left out. Their ends are neighbours, so the selected
    /// inverse is exact. One that nothing else bears on is passed over.
    /// </summary>
    /// <param name="asked">Each one's index, and its link in the graph of the inliers.</param>
    public List<Innovation> OfInliers(IEnumerable<(int Index, int Link)> asked)
    {
        using var scope = Workspace.Open();
        var inverse = SelectedInverse.Of(inliers.Cholesky);
        var found = new List<Innovation>();
        foreach (var (index, link) in asked)
        {
            var (from, to, lever, error, noise) = Comparison.Of(graph, estimate, index);
            var ofObserver = Matrix6.Of(inverse.Diagonal(from), AxesOf(from), AxesOf(from), isDiagonal: true);
            var observer = ofObserver.MovedBy(lever);
            var target = Matrix6.Of(inverse.Diagonal(to), AxesOf(to), AxesOf(to), isDiagonal: true);
            var ofLink = Matrix6.Of(inverse.Link(link), AxesOf(from), AxesOf(to), isDiagonal: false);
            var between = ofLink.TimesJacobian(lever);

            // The fit takes up part of the noise, and the residual has the rest as its covariance.
            var ofResidual = noise + between + between.Transposed + -1 * (observer + target);
            var hasTurn = index < edgeCount;
            if (ofResidual.Weigh(error, hasTurn) is var (distance, rest) && noise.Weigh(error, hasTurn) is var (_, own))
            {
                var innovation = new Innovation(index, distance, 2 * own - rest, InformationGain: own - rest);
                if (hasTurn && nearMisses is not null)
                {
                    // Leaving it out would let its residual grow by this factor.
                    var growth = noise * ofResidual.Inverse();
                    innovation = WithNearMiss(innovation, growth * error, growth * noise);
                }

                found.Add(innovation);
            }
        }

        return found;
    }

    private Innovation WithNearMiss(Innovation innovation, in Vector6 error, in Matrix6 covariance) =>
        innovation with { LogNearMiss = nearMisses!.LogDensity(error, covariance, scale, graph) };

    private Matrix6[] PredictedCovariances(Comparison[] compared)
    {
        using var scope = Workspace.Open();
        var sums = new (Matrix3 Shift, Matrix3 Coupling, Matrix3 Turn)[compared.Length];
        var batches = compared.Length == 0 ? 0 : graph.IsSpatial ? BatchesInSpace : BatchesInPlane;
        var draws = new InverseDraws(inliers.Cholesky);
        for (var batch = 0; batch < batches; batch++)
        {
            draws.NextBatch(DenseFront.Widest);
            for (var i = 0; i < compared.Length; i++)
            {
                for (var draw = 0; draw < InverseDraws.Batch; draw++)
                {
                    var from = StepOf(draws, draw, compared[i].From);
                    var to = StepOf(draws, draw, compared[i].To);
                    var shift = to.Shift - from.Shift - from.Turn.Cross(compared[i].Lever);
                    var turn = to.Turn - from.Turn;
                    sums[i].Shift += Matrix3.Outer(shift, shift);
                    sums[i].Coupling += Matrix3.Outer(shift, turn);
                    sums[i].Turn += Matrix3.Outer(turn, turn);
                }
            }
        }

        var totals = sums.Select(sum => new Matrix6(sum.Shift, sum.Coupling, sum.Coupling.Transposed, sum.Turn));
        return [.. totals.Select(total => 1.0 / (batches * InverseDraws.Batch) * total)];
    }

    private ReadOnlySpan<int> AxesOf(int block) => graph.Space.Axes.AsSpan(0, blocks.SizeOf(block));

    private Vector6 StepOf(InverseDraws draws, int draw, int block)
    {
        var at = blocks.OffsetOf(block);
        var isPose = block < estimate.Poses.Length;
        return blocks.SizeOf(0) == Space.AxesInSpace
            ? new(Three(at), isPose ? Three(at + 3) : default)
            : new(new(draws[at, draw], draws[at + 1, draw], 0), new(0, 0, isPose ? draws[at + 2, draw] : 0));

        Point3 Three(int first) => new(draws[first, draw], draws[first + 1, draw], draws[first + 2, draw]);
    }
}
