namespace SlamBench.Model;

/// <summary>
/// Finds the rigid motions of one piece that its ties to the world do not resist. A motion is a shift and a turn about
/// the strongest tie, and each thing that a tie measures rules out one direction among those.
/// </summary>
internal sealed class FreeMotions
{
    /// <summary>A direction counts as new if this share of its squared length lies outside those known.</summary>
    private const double Independence = 1e-16;

    /// <summary>Orthonormal.</summary>
    private readonly List<Vector6> resisted = [];

    /// <summary>The projection onto the fewest turns and shifts of a pose that would rule out all the rest.</summary>
    public static SymmetricMatrix Of(Space space, WorldTie<Pose3>[] ties)
    {
        var motions = new FreeMotions();
        motions.AddTies(space, ties);

        // Turns go first, since holding a pose's position would also stop some turns, but only weakly.
        var held = new SymmetricMatrix(space.PoseSize);
        foreach (var axis in space.Axes.Skip(space.PointSize))
        {
            // The turn that is really free is held, which need not be about an axis of the world.
            if (motions.Unresisted(UnitVector(axis)) is { Turn: var free })
            {
                var unit = new Point3(free.X / free.Length, free.Y / free.Length, free.Z / free.Length);
                Hold(new(default, unit));
            }
        }

        foreach (var axis in space.Axes.Take(space.PointSize))
        {
            Hold(UnitVector(axis));
        }

        return held;

        void Hold(Vector6 direction)
        {
            if (motions.Resist(direction))
            {
                AddOuterProduct(held, [.. space.Axes.Select(axis => direction[axis])]);
            }
        }
    }

    private static Vector6 UnitVector(int axis) => Vector6.OnAxes([axis], [1]);

    private static void AddOuterProduct(SymmetricMatrix sum, double[] vector)
    {
        for (var row = 0; row < vector.Length; row++)
        {
            for (var column = row; column < vector.Length; column++)
            {
                sum[row, column] += vector[row] * vector[column];
            }
        }
    }

    private void AddTies(Space space, WorldTie<Pose3>[] ties)
    {
        // Two fixes of one vertex differ by noise, which must not pass for a lever arm.
        var places = ties.GroupBy(tie => tie.Vertex).ToDictionary(same => same.Key, Strongest);
        var origin = Strongest(ties);
        foreach (var tie in ties.TakeWhile(_ => resisted.Count < space.PoseSize))
        {
            var lever = places[tie.Vertex] - origin;
            foreach (var row in tie.Information.Root())
            {
                var measured = Vector6.OnAxes(space.Axes.AsSpan(), row);
                Resist(measured with { Turn = measured.Turn + lever.Cross(measured.Shift) });
            }
        }

        Point3 Strongest(IEnumerable<WorldTie<Pose3>> some) =>
            some.MaxBy(tie => tie.Information.TraceOf(0, space.PointSize)) is { } tie ? PlaceOf(space, tie) : default;
    }

    /// <summary>
    /// A tie's position, with arbitrary numbers for what it does not measure. Fixes without a height all state zero,
    /// which would pass for level ground, and a tilt that the route's real heights resist would be held.
    /// </summary>
    private static Point3 PlaceOf(Space space, WorldTie<Pose3> tie)
    {
        if (!space.IsSpatial || tie.Information.As6x6.Position is not { Rank: 1 or 2 } position)
        {
            return tie.Value.Position;
        }

        var measured = new FreeMotions();
        foreach (var row in SymmetricMatrix.Of(position).Root())
        {
            measured.Resist(new(Point3.Of(row), default));
        }

        var any = new Point3(Arbitrary(2), Arbitrary(3), Arbitrary(5));
        return tie.Value.Position + (measured.Unresisted(new(any, default))?.Shift ?? default);

        double Arbitrary(int prime) => Math.Pow(tie.Vertex.Index + 1, 2) * Math.Sqrt(prime) % 1;
    }

    /// <summary>Returns false if the direction was ruled out already.</summary>
    private bool Resist(Vector6 direction)
    {
        if (Unresisted(direction) is not { } rest)
        {
            return false;
        }

        resisted.Add(1 / Math.Sqrt(rest.Dot(rest)) * rest);
        return true;
    }

    /// <summary>The part of a direction that is not ruled out; null if that is only rounding.</summary>
    private Vector6? Unresisted(Vector6 direction)
    {
        // The second pass removes what rounding left of the first.
        var rest = direction;
        foreach (var known in resisted.Concat(resisted))
        {
            rest -= known.Dot(rest) * known;
        }

        return rest.Dot(rest) > Independence * direction.Dot(direction) ? rest : null;
    }
}
