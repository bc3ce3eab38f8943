using SlamBench.LmGraphSlam;
using SlamBench.Memory;
using SlamBench.Sparse;

namespace SlamBench.Solvers;

/// <summary>
/// Finds the false ones among priors, ranges, bearings and plane sightings, with the graph's pose edges and sightings
/// taken as true. Reweighting frees the estimate of them. Each is then compared with what all the rest predict, which
/// also finds a precise fix that has bent the route to itself.
/// </summary>
internal sealed class FalseFixes(FactorGraph graph)
{
    /// <summary>A true measurement lies further out than this, as a normal deviate, once in 30,000.</summary>
    private const double Deviations = 4;

    /// <summary>A false one makes its neighbours look false, so a round rejects only those near the worst.</summary>
    private const double ShareOfWorst = 0.25;

    /// <summary>A rejected one keeps this weight, so that its vertices stay neighbours in the factor.</summary>
    private const double RejectedWeight = 1e-9;

    /// <summary>Where the rest says next to nothing of a direction, its residual is rounding.</summary>
    private const double LeastRedundancy = 1e-4;

    /// <summary>By how much a round of reweighting lowers its width, which is a chi2.</summary>
    private const double Narrowing = 4;

    private const int MostRounds = 20;

    private static readonly LmOptions Brief = LmOptions.Quick with { Tolerance = 1e-4, MaxIterations = 10 };

    private readonly int first = graph.Topology.EdgeAndSightingCount;
    private readonly List<double[]>[] roots = [.. graph.Others.Select(other => other.Weight.Root())];
    private readonly int[] ranks = [.. graph.Others.Select(other => other.Kind.RankOf(other))];

    /// <summary>By measurement of the graph.</summary>
    private readonly double[] weights = [.. Enumerable.Repeat(1.0, graph.Topology.MeasurementCount)];

    public SolveResult Work { get; private set; } = new(SolveStatus.Failed, null);

    private IEnumerable<IGrouping<MeasurementKind, int>> Kinds =>
        Enumerable.Range(0, graph.Others.Length).GroupBy(other => graph.Others[other].Kind);

    public FixChoice From(IEstimate estimate)
    {
        estimate = Reweight(estimate);
        var wasRejected = new HashSet<int>();
        for (var round = 0; round < MostRounds; round++)
        {
            using var scope = Workspace.Open();
            var refiner = Descend(ref estimate, Brief);
            var excess = Excess(Distances(refiner, estimate));
            var bar = Math.Max(1, ShareOfWorst * excess.Where((_, other) => IsKept(other)).DefaultIfEmpty().Max());

            // One that is rejected here stays so unless it fits clearly, or two could take turns for ever.
            var changed = Enumerable.Range(0, excess.Length)
                .Where(other => IsKept(other)
                    ? excess[other] > bar
                    : excess[other] <= (wasRejected.Contains(other) ? 0.5 : 1))
                .ToList();
            if (changed.Count == 0)
            {
                break;
            }

            wasRejected.UnionWith(changed.Where(IsKept));
            changed.ForEach(other => weights[first + other] = IsKept(other) ? RejectedWeight : 1);
        }

        return ChoiceAt(estimate);
    }

    /// <summary>The chi2 of that rank which lies so many deviations out, by Wilson and Hilferty's rule.</summary>
    private static double Quantile(int rank, double deviations)
    {
        var variance = 2.0 / (9 * rank);
        var root = 1 - variance + deviations * Math.Sqrt(variance);
        return rank * root * root * root;
    }

    private FixChoice ChoiceAt(IEstimate estimate)
    {
        bool[] isTrue = [.. Enumerable.Range(0, graph.Others.Length).Select(IsKept)];
        var rejectedRanks = ranks.Where((_, other) => !isTrue[other]).ToList();
        var chi2 = graph.Terms(estimate).Where((_, index) => weights[index] == 1).Sum();
        var freedom = graph.DegreesOfFreedom - rejectedRanks.Sum();
        var cost = chi2 + rejectedRanks.Sum(rank => Quantile(rank, Deviations));
        return new(isTrue, estimate, chi2, cost, freedom > 0 ? chi2 / freedom : 1);
    }

    private bool IsKept(int other) => weights[first + other] == 1;

    /// <summary>
    /// Each distance over its limit. The limit follows the median of its kind where the noise is understated.
    /// </summary>
    private double[] Excess(double[] distances)
    {
        var excess = new double[distances.Length];
        foreach (var kind in Kinds)
        {
            var scale =
                Math.Max(Quantiles.Median(kind.Select(other => distances[other] / Quantile(ranks[other], 0))), 1);
            foreach (var other in kind)
            {
                excess[other] = distances[other] / (scale * Quantile(ranks[other], Deviations));
            }
        }

        return excess;
    }

    /// <summary>
    /// Geman-McClure weights that narrow down to the stated noise, and end as kept or rejected. The median cannot guide
    /// them: while many false ones bend the estimate, it is as large as theirs.
    /// </summary>
    private IEstimate Reweight(IEstimate estimate)
    {
        var distances = Distances(graph, estimate, inverse: null);
        double[] limits = [.. ranks.Select(rank => Quantile(rank, Deviations))];
        var width = distances.Zip(limits, (distance, limit) => distance / limit).Max();
        for (var round = 0; width > 1 && round < MostRounds; round++, width /= Narrowing)
        {
            using var scope = Workspace.Open();
            for (var other = 0; other < distances.Length; other++)
            {
                var root = width / (width + Narrowing * distances[other] / limits[other]);
                weights[first + other] = Math.Max(root * root, RejectedWeight);
            }

            var weighted = Descend(ref estimate, Brief with { MaxIterations = 3 }).Dataset;
            distances = Distances(weighted, estimate, inverse: null);
        }

        var excess = Excess(distances);
        for (var other = 0; other < excess.Length; other++)
        {
            weights[first + other] = excess[other] > 1 ? RejectedWeight : 1;
        }

        return estimate;
    }

    private IRefiner Descend(ref IEstimate estimate, LmOptions options)
    {
        var refiner = IRefiner.For(graph.Weighted(weights), keepsBits: false);
        var descent = refiner.Minimize(estimate, options);
        Work = descent.After(Work);
        estimate = descent.Answer ?? estimate;
        return refiner;
    }

    /// <summary>Where something is free to move there are no covariances, and the residuals stand in.</summary>
    private double[] Distances(IRefiner refiner, IEstimate estimate)
    {
        var hasFactor = refiner.FactorizeAt(estimate, leastPivot: 0);
        return Distances(refiner.Dataset, estimate, hasFactor ? SelectedInverse.Of(refiner.Cholesky) : null);
    }

    /// <summary>The squared Mahalanobis distance of each from what the others predict, or else its chi2.</summary>
    private double[] Distances(FactorGraph weighted, IEstimate estimate, BlockMatrix? inverse)
    {
        var distances = new double[graph.Others.Length];
        var link = first;
        weighted.Evaluate(estimate, (other, residual) =>
        {
            var measurement = graph.Others[other];
            distances[other] = inverse is { } covariances
                ? Distance(other, residual, covariances, link)
                : measurement.Weight.Quadratic(residual.Error);
            link += measurement.Vertices.Length - 1;
        });
        return distances;
    }

    private double Distance(int other, Residual residual, BlockMatrix inverse, int link)
    {
        (int Vertex, int Block, int Unknown)[] unknowns =
        [
            .. graph.Others[other].Vertices.SelectMany((vertex, place) => Enumerable
                .Range(0, graph.Space.SizeOf(vertex.Type))
                .Select(unknown => (place, graph.Topology.NumberOf(vertex), unknown))),
        ];

        // On axes where the noise is the identity.
        var root = roots[other];
        var (errors, jacobian) = (new double[root.Count], new double[root.Count, unknowns.Length]);
        for (var row = 0; row < root.Count; row++)
        {
            for (var axis = 0; axis < root[row].Length; axis++)
            {
                errors[row] += root[row][axis] * residual.Error[axis];
                for (var i = 0; i < unknowns.Length; i++)
                {
                    jacobian[row, i] += root[row][axis] * residual.Derivative(
                        axis, unknowns[i].Vertex, unknowns[i].Unknown);
                }
            }
        }

        // The fit takes up part of a kept one's noise, and adds its own uncertainty to a rejected one's.
        var spread = SymmetricMatrix.Isotropic(root.Count, root.Count, 1 + LeastRedundancy);
        var sign = IsKept(other) ? -1 : 1;
        for (var i = 0; i < unknowns.Length; i++)
        {
            for (var j = 0; j < unknowns.Length; j++)
            {
                var (a, b) = (unknowns[Math.Min(i, j)], unknowns[Math.Max(i, j)]);
                var covariance = a.Vertex == b.Vertex
                    ? inverse.Diagonal(a.Block)[b.Unknown, a.Unknown]
                    : inverse.Link(link)[a.Unknown, b.Unknown];
                for (var row = 0; row < root.Count; row++)
                {
                    for (var column = row; column < root.Count; column++)
                    {
                        spread[row, column] += sign * jacobian[row, i] * covariance * jacobian[column, j];
                    }
                }
            }
        }

        return spread.Inverse()?.Quadratic(errors) ?? 0;
    }
}
