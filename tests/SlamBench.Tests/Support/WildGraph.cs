using SlamBench.LmGraphSlam;

namespace SlamBench.Tests;

/// <summary>
/// A small random graph with all that could trip a proof: large errors, information that is lopsided, coupled or
/// singular, landmarks, fixed vertices and priors.
/// </summary>
internal sealed class WildGraph(Random random, bool inSpace)
{
    private readonly DatasetBuilder planar = new();
    private readonly DatasetBuilder3 spatial = new();
    private readonly double noise = Math.Pow(10, -1.5 + 1.7 * random.NextDouble());
    private readonly double lopsidedness = Math.Pow(random.NextDouble(), 2) * 3;

    private int PoseSize => inSpace ? 6 : 3;

    private int PointSize => inSpace ? 3 : 2;

    /// <summary>Three to seven poses with loops, placed in the world in one of several ways.</summary>
    public FactorGraph Whole()
    {
        Pose3[] poses = [.. Enumerable.Range(0, random.Next(3, 8)).Select(_ => AnyPose(2, 2))];
        Point3[] landmarks = [.. Enumerable.Range(0, random.Next(4)).Select(_ => AnyPose(3, 0).Position)];
        for (var edge = 1; edge < poses.Length + random.Next(1, 4); edge++)
        {
            var to = edge < poses.Length ? edge : random.Next(2, poses.Length);
            var from = edge < poses.Length ? edge - 1 : random.Next(to - 1);
            AddEdge(from, to, poses[from].Between(poses[to]).Compose(AnyPose(noise, noise)));
        }

        for (var view = 0; view < 2 * landmarks.Length; view++)
        {
            var pose = random.Next(poses.Length);
            AddSighting(pose, view / 2, poses[pose].ToLocal(landmarks[view / 2]) + AnyPose(noise, 0).Position);
        }

        for (var ties = random.Next(4); ties > 0; ties--)
        {
            var (pose, landmark) = (random.Next(poses.Length), random.Next(-1, landmarks.Length));
            var value = (landmark < 0 ? poses[pose] : new(landmarks[landmark], Rotation3.Identity));
            Tie(landmark < 0 ? Vertex.Pose(pose) : Vertex.Landmark(landmark), value.Compose(AnyPose(noise, noise)));
        }

        return Built();
    }

    /// <summary>One measurement of any kind, with nothing held. A prior's landmark has a sighting that is left out.</summary>
    public FactorGraph Single()
    {
        var kind = random.Next(4);
        if (kind == 0)
        {
            AddEdge(0, 1, AnyPose(2, 2));
            return Built().Released();
        }

        AddSighting(0, 0, AnyPose(2, 0).Position);
        if (kind == 1 || inSpace)
        {
            return Built().Released();
        }

        AddPrior(kind == 2 ? Vertex.Pose(0) : Vertex.Landmark(0), AnyPose(2, 2));
        return Built().Released().Without([0]);
    }

    /// <summary>Every vertex anywhere, or so far from where another estimate has it.</summary>
    public IEstimate State(FactorGraph graph, IEstimate? near = null, double spread = 2)
    {
        var around = near?.InSpace;
        var poses = graph.PoseIds.Select((_, i) => (around?.Poses[i] ?? Pose3.Identity).Compose(AnyPose(spread, spread)));
        var points = graph.LandmarkIds.Select((_, i) => (around?.Landmarks[i] ?? default) + AnyPose(spread, 0).Position);
        return graph.Space.Project(new(graph.PoseIds, [.. poses], graph.LandmarkIds, [.. points]));
    }

    /// <summary>The ends of descents from random starts.</summary>
    public List<IEstimate> Minima(FactorGraph graph, int starts)
    {
        using var scope = Workspace.Open();
        var refiner = IRefiner.For(graph);
        var ends = Enumerable.Range(0, starts).Select(_ => refiner.Minimize(State(graph), new LmOptions()).Answer);
        return [.. ends.OfType<IEstimate>()];
    }

    private FactorGraph Built() => inSpace ? spatial.Build() : planar.Build();

    private Pose3 AnyPose(double metres, double radians)
    {
        var (shift, turn) = (Worlds3.Draw(random, metres), Worlds3.Draw(random, radians));
        return inSpace ? new(shift, Rotation3.About(turn)) : Pose3.Of(new Pose2(shift.X, shift.Y, turn.Z));
    }

    private void AddEdge(int from, int to, Pose3 motion)
    {
        if (inSpace)
        {
            spatial.AddPoseEdge(from, to, motion, Information(PoseSize).As6x6);
        }
        else
        {
            planar.AddPoseEdge(from, to, motion.FromAbove, Information(PoseSize).As3x3);
        }
    }

    private void AddSighting(int pose, int landmark, Point3 seen)
    {
        if (inSpace)
        {
            spatial.AddSighting(pose, 100 + landmark, seen, Information(PointSize).As3x3);
        }
        else
        {
            planar.AddSighting(pose, 100 + landmark, new RelativePosition(seen.XY, Information(PointSize).As2x2));
        }
    }

    private void Tie(Vertex vertex, Pose3 value)
    {
        if (!inSpace && random.Next(3) > 0)
        {
            AddPrior(vertex, value);
        }
        else if (vertex.IsPose)
        {
            planar.FixPose(vertex.Index, value.FromAbove);
            spatial.FixPose(vertex.Index, value);
        }
        else
        {
            planar.FixLandmark(100 + vertex.Index, value.Position.XY);
            spatial.FixLandmark(100 + vertex.Index, value.Position);
        }
    }

    private void AddPrior(Vertex vertex, Pose3 value)
    {
        if (!vertex.IsPose)
        {
            planar.AddLandmarkPrior(100 + vertex.Index, value.Position.XY, Information(PointSize).As2x2);
            return;
        }

        Symmetric3x3[] choices =
            [Information(PoseSize).As3x3, Information(PointSize).Resized(3).As3x3, Symmetric3x3.Diagonal(0, 0, 3)];
        planar.AddPosePrior(vertex.Index, value.FromAbove, choices[random.Next(choices.Length)]);
    }

    /// <summary>RᵀR, where R is a diagonal plus some coupling. One in twelve lacks a row of R.</summary>
    private SymmetricMatrix Information(int size)
    {
        var (matrix, rank) = (new SymmetricMatrix(size), random.Next(12) == 0 ? size - 1 : size);
        var coupling = random.Next(2) * lopsidedness / 4;
        foreach (var axis in Enumerable.Range(random.Next(size), rank).Select(axis => axis % size))
        {
            var scale = Math.Exp(lopsidedness * (random.NextDouble() - 0.5));
            double[] row = [.. Enumerable.Range(0, size).Select(i => i == axis ? 1 : coupling * (random.NextDouble() - 0.5))];
            for (var i = 0; i < size; i++)
            {
                for (var j = i; j < size; j++)
                {
                    matrix[i, j] += scale * scale * row[i] * row[j];
                }
            }
        }

        return matrix;
    }
}
