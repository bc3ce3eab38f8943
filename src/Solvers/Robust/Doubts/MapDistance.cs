namespace SlamBench.Solvers;

/// <summary>Says whether two hypotheses give maps that a user would tell apart.</summary>
internal static class MapDistance
{
    /// <summary>Two maps differ if they lie this share of their size apart, or so many metres.</summary>
    private const double DifferentShare = 0.02, DifferentMetres = 1;

    /// <summary>The RMS distance between their poses, once they are aligned.</summary>
    public static double Between(Selection one, Selection other) => Between(one.InSpace.Poses, other.InSpace.Poses);

    /// <inheritdoc cref="Between(Selection, Selection)"/>
    public static double Between(IEnumerable<Pose3> one, IEnumerable<Pose3> other)
    {
        List<(Point3 From, Point3 To)> pairs = [.. one.Zip(other, (from, to) => (from.Position, to.Position))];
        var motion = RigidFit.Of(pairs);
        return Math.Sqrt(pairs.Average(pair => (motion.ToWorld(pair.From) - pair.To).LengthSquared));
    }

    public static bool IsNoticeable(DoubtedGraph doubted, Selection settled, Selection other) =>
        Between(other, settled) > NoticeableFrom(doubted, settled);

    /// <summary>The distance beyond which another map differs from a selection's.</summary>
    public static double NoticeableFrom(DoubtedGraph doubted, Selection selection) =>
        NoticeableOn(doubted.Examine(selection).Model);

    /// <summary>The same for a map of the model's size.</summary>
    public static double NoticeableOn(OutlierModel model) => Math.Min(DifferentShare * model.MapSize, DifferentMetres);
}
