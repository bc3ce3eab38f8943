using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>A graph over one space. It is immutable.</summary>
internal sealed class FactorGraph<TPose, TPoint, TEdge, TSighting> : FactorGraph
    where TPose : struct
    where TPoint : struct
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    /// <param name="space">The algebra.</param>
    /// <param name="parts">The contents.</param>
    /// <param name="similar">A topology whose pose edges and sightings are the same, if one is at hand.</param>
    public FactorGraph(
        Space<TPose, TPoint, TEdge, TSighting> space,
        GraphParts<TPose, TPoint, TEdge, TSighting> parts,
        Topology? similar = null)
    {
        Space = space;
        Parts = parts;
        Topology = TopologyOf(parts, similar);
        OthersAndHolds = parts.GaugeHolds.IsEmpty ? parts.Others : WithHolds();
        Face = space.FaceOf(this);
    }

    public override Space<TPose, TPoint, TEdge, TSighting> Space { get; }

    public GraphParts<TPose, TPoint, TEdge, TSighting> Parts { get; }

    public override Topology Topology { get; }

    public override object Face { get; }

    public override ImmutableArray<Measurement> Others => Parts.Others;

    public override ImmutableArray<Measurement> OthersAndHolds { get; }

    public override bool IsPlain => Parts.IsPlain;

    public override IEnumerable<HeldVertex> Held =>
    [
        .. Parts.FixedPoses.Select(pose => new HeldVertex(Vertex.Pose(pose.Index), Space.Lift(pose.Value), null)),
        .. Parts.FixedLandmarks.Select(landmark =>
            new HeldVertex(Vertex.Landmark(landmark.Index), Space.Lift(Space.PoseAt(landmark.Value)), null)),
        .. Parts.GaugeHolds.Select(hold =>
            new HeldVertex(Vertex.Pose(hold.Pose), Space.Lift(hold.Value), hold.Directions)),
    ];

    /// <summary>It is kept, since each singular matrix takes an eigendecomposition.</summary>
    private int RankOfRelatives => field > 0
        ? field
        : field = RankOf<TEdge, TPose>(Parts.PoseEdges.AsSpan(), PoseSize)
            + RankOf<TSighting, TPoint>(Parts.Sightings.AsSpan(), PointSize);

    public override IEnumerable<WorldTie<Pose3>> Ties => WorldTies.Of(this, Others)
        .Select(tie => new WorldTie<Pose3>(tie.Vertex, Space.Lift(tie.Value), tie.Information));

    public override IEnumerable<SymmetricMatrix> Informations => Parts.PoseEdges.Select(edge => edge.Information)
        .Concat(Parts.Sightings.Select(sighting => sighting.Information))
        .Concat(Others.Select(other => other.Information));

    public override int Repeats => CountRepeats(Parts.PoseEdges.AsSpan()) + CountRepeats(Parts.Sightings.AsSpan());

    public override int SingularRelatives =>
        Parts.PoseEdges.Count(edge => !edge.HasFullRank) + Parts.Sightings.Count(sighting => !sighting.HasFullRank);

    public override int DegreesOfFreedom
    {
        get
        {
            var measured = RankOfRelatives;
            foreach (var other in OthersAndHolds)
            {
                measured += other.Kind.RankOf(other);
            }

            var freePoses = PoseCount - Parts.FixedPoses.Length;
            var freeLandmarks = LandmarkCount - Parts.FixedLandmarks.Length;
            measured -= PointSize * Parts.Planes.Count(plane => plane.Fixed is null);
            return Math.Max(measured - PoseSize * freePoses - PointSize * freeLandmarks, 0);
        }
    }

    public FactorGraph<TPose, TPoint, TEdge, TSighting> With(GraphParts<TPose, TPoint, TEdge, TSighting> parts)
    {
        var isSimilar = parts.PoseEdges == Parts.PoseEdges && parts.Sightings == Parts.Sightings;
        return new(Space, parts, isSimilar ? Topology : null);
    }

    /// <summary>Puts the fixed vertices at their given values.</summary>
    public void Pin(Span<TPose> poses, Span<TPoint> landmarks)
    {
        foreach (var (index, value) in Parts.FixedPoses)
        {
            poses[index] = value;
        }

        foreach (var (index, value) in Parts.FixedLandmarks)
        {
            landmarks[index] = value;
        }
    }

    public override IEstimate Pinned(IEstimate estimate)
    {
        var arranged = Space.Arrange(estimate, Topology);
        if (Parts.FixedPoses.All(pose => arranged.Poses[pose.Index].Equals(pose.Value))
            && Parts.FixedLandmarks.All(landmark => arranged.Landmarks[landmark.Index].Equals(landmark.Value)))
        {
            return arranged;
        }

        var (poses, landmarks) = (arranged.Poses.ToArray(), arranged.Landmarks.ToArray());
        Pin(poses, landmarks);
        return Space.EstimateOf(PoseIds, [.. poses], LandmarkIds, [.. landmarks]);
    }

    public override Pose3 MotionOf(int edge) => Parts.PoseEdges[edge].MotionInSpace;

    public override Symmetric6x6 NoiseOf(int edge) => Parts.PoseEdges[edge].NoiseInSpace;

    public override (Point3 Position, Symmetric3x3 Noise) SightingAt(int index) =>
        (Parts.Sightings[index].PositionInSpace, Parts.Sightings[index].NoiseInSpace);

    public override bool IsSwitchable(int edge) => Parts.Switchable.Contains(Topology.PoseEdges[edge]);

    public override IEstimate DeadReckoning() =>
        Topology.LooseLinks.Any() ? BodyByBody(body => body.DeadReckoning()) : Space.DeadReckoningOf(this);

    public override IEstimate BodyByBody(Func<FactorGraph, IEstimate> method) => Bodies.Assemble(this, method);

    public override BodyPlacer PlacerAt(IEstimate estimate) => new BodyPlacer<TPose, TPoint>(this, Space, estimate);

    public override void Evaluate(IEstimate estimate, Action<int, Residual> use)
    {
        var at = Space.ValuesOf(estimate, this);
        Span<double> storage = stackalloc double[Residual.Capacity];
        for (var index = 0; index < Others.Length; index++)
        {
            storage.Clear();
            MeasurementKind<TPose, TPoint>.Of(Others[index]).Evaluate(Others[index], at, new(storage));
            use(index, new(storage));
        }
    }

    public override IEstimate Complete(IEstimate? given)
    {
        var reckoned = (IEstimate<TPose, TPoint>)DeadReckoning();
        if (given is not IEstimate<TPose, TPoint> known)
        {
            return reckoned;
        }

        var givenPoses = IdTable.LookUp(PoseIds, known.PoseIds, known.Poses);
        TPose[] poses = [.. givenPoses.Zip(reckoned.Poses, (value, fallback) => value ?? fallback)];

        // The given poses need not be where dead reckoning has them, so neither are the landmarks that they see.
        var landmarks = IdTable.LookUp(LandmarkIds, known.LandmarkIds, known.Landmarks);
        foreach (var sighting in Parts.Sightings)
        {
            landmarks[sighting.Target] ??= sighting.InWorld(poses[sighting.Observer]);
        }

        var completed = landmarks.Zip(reckoned.Landmarks, (value, fallback) => value ?? fallback);
        return Space.EstimateOf(PoseIds, [.. poses], LandmarkIds, [.. completed]);
    }

    public override FactorGraph<TPose, TPoint, TEdge, TSighting> Keeping(bool[] isKept)
    {
        return With(Parts with
        {
            PoseEdges = Kept(Parts.PoseEdges, first: 0),
            Sightings = Kept(Parts.Sightings, Parts.PoseEdges.Length),
            Others = Kept(Parts.Others, Topology.EdgeAndSightingCount),
        });

        ImmutableArray<T> Kept<T>(ImmutableArray<T> all, int first)
        {
            var flags = isKept.AsSpan(Math.Min(first, isKept.Length));
            flags = flags[..Math.Min(flags.Length, all.Length)];
            var kept = ImmutableArray.CreateBuilder<T>(all.Length - flags.Count(false));
            for (var i = 0; i < all.Length; i++)
            {
                if (i >= flags.Length || flags[i])
                {
                    kept.Add(all[i]);
                }
            }

            return kept.MoveToImmutable();
        }
    }

    public override FactorGraph WithInvertibleInformation() => IsPlain ? this : With(Parts with
    {
        PoseEdges = [.. Parts.PoseEdges.Select(edge => edge.Invertible)],
        Sightings = [.. Parts.Sightings.Select(sighting => sighting.Invertible)],
    });

    public override FactorGraph WithTurnsWeighted(double weight)
    {
        var edges = Parts.PoseEdges.Select(edge => edge.With(edge.Information.Through(Scaling)));
        return With(Parts with { PoseEdges = [.. edges] });

        double Scaling(int row, int column) => row != column ? 0 : row < PointSize ? 1 : Math.Sqrt(weight);
    }

    public override FactorGraph Weighted(double[] weights)
    {
        return With(Parts with
        {
            PoseEdges = Weigh<TEdge, TPose>(Parts.PoseEdges, first: 0),
            Sightings = Weigh<TSighting, TPoint>(Parts.Sightings, Parts.PoseEdges.Length),
            Others = [.. Others.Select((other, i) => WeighOther(other, Topology.EdgeAndSightingCount + i))],
        });

        Measurement WeighOther(Measurement other, int index) =>
            index < weights.Length && weights[index] != 1
                ? other.With(other.Information.Scaled(weights[index]))
                : other;

        ImmutableArray<T> Weigh<T, TTarget>(ImmutableArray<T> all, int first)
            where T : struct, IRelative<T, TPose, TTarget>
        {
            var weighted = ImmutableArray.CreateBuilder<T>(all.Length);
            for (var i = 0; i < all.Length; i++)
            {
                if (weights[first + i] > 0)
                {
                    weighted.Add(all[i].Weighted(weights[first + i]));
                }
            }

            return weighted.DrainToImmutable();
        }
    }

    public override FactorGraph WithMotion(int edge, Pose3 motion) =>
        With(Parts with { PoseEdges = Parts.PoseEdges.SetItem(edge, Parts.PoseEdges[edge].With(motion)) });

    public override FactorGraph Released() =>
        With(Parts with { FixedPoses = [], FixedLandmarks = [], GaugeHolds = [], IsPlain = false });

    public override FactorGraph Renamed(ImmutableArray<VertexId> poseIds, ImmutableArray<VertexId> landmarkIds) =>
        With(Parts with { PoseIds = poseIds, LandmarkIds = landmarkIds, Planes = PlanesBeside(poseIds, landmarkIds) });

    public override IRedrawing RedrawingAround(IEstimate truth) =>
        new Redrawing<TPose, TPoint, TEdge, TSighting>(this, Space.Arrange(truth, Topology));

    public override (FactorGraph Graph, bool[] IsFalse) WithOutliers(
        IReadOnlyList<FalseClosure> closures, int[] claimed, IReadOnlyList<int>? removed = null)
    {
        var (edges, sightings) = (Parts.PoseEdges, Parts.Sightings);
        var falseEdges = closures.Select(one => edges[one.Like].Between(one.From, one.To).With(one.Motion));
        var reassociated = sightings.Zip(claimed, (seen, landmark) => seen.Between(seen.Observer, landmark));
        var left = Enumerable.Range(0, edges.Length).Except(removed ?? []).Select(index => edges[index]).ToList();
        var doubtful = Parts.Switchable.IsEmpty ? [] : closures.Select(one => new EdgeEnds(one.From, one.To));
        var builder = BuilderOf(Parts with
        {
            PoseEdges = [.. left, .. falseEdges],
            Sightings = [.. reassociated],
            Switchable = Parts.Switchable.Union(doubtful),
        });
        bool[] isFalseAsAdded =
        [
            .. left.Select(_ => false),
            .. closures.Select(_ => true),
            .. sightings.Zip(claimed, (sighting, landmark) => sighting.Target != landmark),
        ];
        var graph = builder.Build(HeldValueOf);
        var places = builder.PlacesIn(graph).Take(isFalseAsAdded.Length);
        return (graph, [.. places.Select(place => isFalseAsAdded[place])]);

        TPose HeldValueOf(VertexId pose) =>
            Parts.GaugeHolds.FirstOrDefault(hold => PoseIds[hold.Pose] == pose)?.Value ?? Space.Identity;
    }

    /// <summary>A builder that has been given all of these parts, in their order.</summary>
    public GraphBuilder<TPose, TPoint, TEdge, TSighting> BuilderOf(GraphParts<TPose, TPoint, TEdge, TSighting> parts)
    {
        var builder = new GraphBuilder<TPose, TPoint, TEdge, TSighting>(Space);
        builder.AddAll(parts);
        return builder;
    }

    protected override void WriteTerms(IEstimate estimate, Span<double> terms)
    {
        var at = Space.ValuesOf(estimate, this);
        Space.WriteTerms(Parts.PoseEdges.AsSpan(), Parts.Sightings.AsSpan(), at, terms);
        var next = Topology.EdgeAndSightingCount;
        foreach (var other in Others)
        {
            terms[next++] = MeasurementKind<TPose, TPoint>.CostOf(other, at);
        }
    }

    private static Topology TopologyOf(GraphParts<TPose, TPoint, TEdge, TSighting> parts, Topology? similar) => new()
    {
        PoseIds = parts.PoseIds,
        LandmarkIds = parts.LandmarkIds,
        PoseEdges = similar?.PoseEdges
            ?? ImmutableArray.CreateRange(parts.PoseEdges, edge => new EdgeEnds(edge.Observer, edge.Target)),
        Sightings = similar?.Sightings
            ?? ImmutableArray.CreateRange(parts.Sightings, seen => new SightingEnds(seen.Observer, seen.Target)),
        Others = ImmutableArray.CreateRange(parts.Others, other => other.Vertices),
        Planes = parts.Planes,
        FixedPoses = ImmutableArray.CreateRange(parts.FixedPoses, pose => pose.Index),
        FixedLandmarks = ImmutableArray.CreateRange(parts.FixedLandmarks, landmark => landmark.Index),
    };

    private static int RankOf<T, TTarget>(ReadOnlySpan<T> measurements, int fullRank)
        where T : struct, IRelative<T, TPose, TTarget>
    {
        var sum = 0;
        foreach (ref readonly var measurement in measurements)
        {
            sum += measurement.HasFullRank ? fullRank : measurement.Information.Rank;
        }

        return sum;
    }

    private static int CountRepeats<T>(ReadOnlySpan<T> sorted)
        where T : IEquatable<T>
    {
        var count = 0;
        for (var i = 1; i < sorted.Length; i++)
        {
            count += sorted[i].Equals(sorted[i - 1]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The planes, under ids that no other vertex has.</summary>
    private ImmutableArray<PlaneVertex> PlanesBeside(ImmutableArray<VertexId> poses, ImmutableArray<VertexId> landmarks)
    {
        var unused = VertexId.Besides([.. poses, .. landmarks]);
        return [.. Parts.Planes.Zip(unused, (plane, id) => plane with { Id = id })];
    }

    /// <summary>Each hold follows the measurements of its own kind, and stored baselines rest on that order.</summary>
    private ImmutableArray<Measurement> WithHolds()
    {
        var holds = Parts.GaugeHolds.Select(hold => Space.Hold(hold.Pose, hold.Value, hold.Directions));
        return [.. Parts.Others.Concat(holds).OrderBy(other => other.Kind.Place)];
    }
}
