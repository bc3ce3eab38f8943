using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>How a measurement compares with what the rest of the graph predicts, if the noise is as stated.</summary>
/// <param name="Index">Through the pose edges and then the sightings.</param>
/// <param name="Distance">The squared Mahalanobis distance between the two.</param>
/// <param name="LogSpread">The log-determinant of the covariance of their difference.</param>
/// <param name="InformationGain">By how much that exceeds the log-determinant of its own noise.</param>
internal readonly record struct Innovation(int Index, double Distance, double LogSpread, double InformationGain)
{
    /// <summary>From this gain on each axis, the rest predict it with over four times its deviation.</summary>
    private const double LooseGainPerAxis = 3;

    /// <summary>Of a closure: the log of its density under a <see cref="NearMissModel"/>, if there is one.</summary>
    public double LogNearMiss { get; init; } = double.NegativeInfinity;

    /// <summary>Of a closure: the metres by which its ends lie otherwise with it than without it.</summary>
    /// <remarks>Single precision shares a word with the index, and there is one for every measurement.</remarks>
    public float Pull { get; init; }

    /// <summary>
    /// Of one of the <see cref="RoughSteps"/> on a loose loop; else null. Where the rest pin a step, its being both
    /// rough and a poor fit may be just a long tail of the noise, and it cannot bend the map.
    /// </summary>
    public RepairFit? Repaired { get; init; }

    /// <summary>Whether little else checks a measurement of so many axes.</summary>
    public bool IsLoose(int axes) => InformationGain > LooseGainPerAxis * axes;
}

/// <summary>Compares measurements with an estimate of the inliers, given the factor at that estimate.</summary>
/// <param name="doubted">All measurements.</param>
/// <param name="estimate">The minimum of the inliers.</param>
/// <param name="inliers">Their problem, factorised there.</param>
/// <param name="scale">The true variances as a multiple of the stated ones.</param>
/// <param name="nearMisses">What is known of those, if anything.</param>
internal sealed class Innovations(
    DoubtedGraph doubted, Estimate3 estimate, IRefiner inliers, double scale = 1, NearMissModel? nearMisses = null)
{
    private readonly FactorGraph graph = doubted.Graph;
    private readonly int edgeCount = doubted.EdgeCount;
    private readonly BlockGraph blocks = inliers.Cholesky.Structure.Graph;

    /// <summary>Of measurements outside the graph, roughly: see <see cref="DrawnDrift"/>.</summary>
    public List<Innovation> OfCandidates(IReadOnlyList<int> candidates, bool inDetail = false)
    {
        Comparison[] compared = [.. candidates.Select(index => Comparison.Of(doubted, estimate, index))];
        var predicted = DrawnDrift.Of(compared, graph, inliers.Cholesky);
        var found = new List<Innovation>(compared.Length);
        for (var i = 0; i < compared.Length; i++)
        {
            var (_, _, _, error, noise) = compared[i];
            var hasTurn = candidates[i] < edgeCount;
            var covariance = noise + predicted[i];
            if (covariance.Weigh(error, hasTurn) is var (distance, spread))
            {
                var own = doubted.LogNoise[candidates[i]];
                var innovation = new Innovation(candidates[i], distance, spread, spread - own);
                var isDetailed = IsDetailed(candidates[i], inDetail);
                found.Add(isDetailed ? Detailed(innovation, error, covariance, noise, inDetail) : innovation);
            }
        }

        return found;
    }

    /// <summary>The squared Mahalanobis distance of a stretch outside the graph, and of another motion.</summary>
    public (double Measured, double Instead) DistancesOf(Stretch stretch, Pose3 instead)
    {
        var measured = Comparison.OfStretch(doubted, estimate, stretch, stretch.Motion);
        var usual = Comparison.OfStretch(doubted, estimate, stretch, instead);
        var covariance = measured.Noise + DrawnDrift.Of([measured], graph, inliers.Cholesky)[0];
        return (DistanceOf(measured), DistanceOf(usual));

        double DistanceOf(Comparison one) => covariance.Weigh(one.Error, hasTurn: true)?.Distance ?? 0;
    }

    /// <summary>
    /// Of measurements in the graph, each as if it had been left out. Their ends are neighbours, so the selected
    /// inverse is exact. One that is on no loop is passed over: nothing else bears on it, and its distance would
    /// be one rounding error over another.
    /// </summary>
    /// <param name="asked">Each one's index, and its link in the graph of the inliers.</param>
    /// <param name="inDetail">Whether to work out pulls and repairs too.</param>
    /// <param name="tally">If there is one, each pose edge is added to it.</param>
    public List<Innovation> OfInliers((int Index, int Link)[] asked, bool inDetail = false, BalanceTally? tally = null)
    {
        using var scope = Workspace.Open();
        var inverse = SelectedInverse.Of(inliers.Cholesky, keepsBits: false);
        var found = new List<Innovation>(asked.Length);
        var isOnLoop = LoopLinks.In(blocks, inliers.Dataset.Topology);
        foreach (var (index, link) in asked.Where(one => isOnLoop[one.Link]))
        {
            var (from, to, lever, error, noise) = Comparison.Of(doubted, estimate, index);
            var ofObserver = Matrix6.Of(inverse.Diagonal(from), AxesOf(from), AxesOf(from), isDiagonal: true);
            var observer = ofObserver.MovedBy(lever);
            var target = Matrix6.Of(inverse.Diagonal(to), AxesOf(to), AxesOf(to), isDiagonal: true);
            var ofLink = Matrix6.Of(inverse.Link(link), AxesOf(from), AxesOf(to), isDiagonal: false);
            var between = ofLink.TimesJacobian(lever);

            // The fit takes up part of the noise, and the residual has the rest as its covariance.
            var ofResidual = noise + between + between.Transposed + -1 * (observer + target);
            var hasTurn = index < edgeCount;
            if (ofResidual.Weigh(error, hasTurn) is var (distance, rest))
            {
                var own = doubted.LogNoise[index];
                var innovation = new Innovation(index, distance, 2 * own - rest, InformationGain: own - rest);
                if (IsDetailed(index, inDetail))
                {
                    // Leaving it out would let its residual grow by this factor.
                    var growth = noise * ofResidual.Inverse();
                    innovation = Detailed(innovation, growth * error, growth * noise, noise, inDetail);
                }

                found.Add(innovation);
                if (hasTurn)
                {
                    tally?.Add(Balance.Of(error, ofResidual, noise, graph.IsSpatial), doubted.IsClosure(index));
                }
            }
        }

        return found;
    }

    private bool IsDetailed(int index, bool inDetail) =>
        ((inDetail || nearMisses is not null) && index < edgeCount && doubted.IsDoubted(index))
        || (inDetail && doubted.Repairs.Contains(index));

    private Innovation Detailed(
        Innovation innovation, in Vector6 error, in Matrix6 covariance, in Matrix6 noise, bool inDetail) =>
        innovation with
        {
            LogNearMiss = nearMisses?.LogDensity(error, covariance, scale, graph) ?? double.NegativeInfinity,
            Pull = inDetail ? (float)(error.Shift - (noise * (covariance.Inverse() * error)).Shift).Length : 0,
            Repaired = inDetail && doubted.Repairs.Contains(innovation.Index) && !doubted.IsHarmless(innovation)
                ? RepairFit.Of(doubted, estimate, innovation.Index, error, covariance, scale)
                : null,
        };

    private ReadOnlySpan<int> AxesOf(int block) => graph.Space.Axes.AsSpan(0, blocks.SizeOf(block));
}
