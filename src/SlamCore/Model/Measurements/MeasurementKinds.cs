using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// One way to write a kind of measurement in a file: the tag, its ids, its values, and then its information.
/// </summary>
/// <param name="Tag">The first word of the line.</param>
/// <param name="Kind">What the line holds.</param>
/// <param name="Leading">If the line has only so many of the first values and axes, and the rest are zero.</param>
internal sealed record TaggedKind(string Tag, MeasurementKind Kind, int? Leading = null)
{
    public int ValueCount => Leading ?? Kind.Fields.Count;

    public int Size => Leading ?? Kind.Size;

    /// <summary>Whether such a line loses nothing of the measurement.</summary>
    public bool CanHold(Measurement measurement) =>
        measurement.Kind == Kind
        && measurement.Values.Skip(ValueCount).All(value => value == 0)
        && measurement.Information.IsZeroBeyond(Size);
}

/// <summary>The table of tags, for reading and for writing.</summary>
internal static class MeasurementKinds
{
    /// <summary>
    /// A graph keeps its measurements in this order of kinds, and stored baselines rest on it: add at the end.
    /// </summary>
    public static ImmutableArray<TaggedKind> All { get; } =
    [
        new("EDGE_PRIOR_SE2_XY", PlanarPosePrior.Kind, Leading: 2),
        new("EDGE_PRIOR_SE2", PlanarPosePrior.Kind),
        new("EDGE_PRIOR_XY", PlanarLandmarkPrior.Kind),
    ];

    public static TaggedKind? Find(string tag) => All.FirstOrDefault(row => row.Tag == tag);

    /// <summary>The first row that can hold the measurement.</summary>
    public static TaggedKind RowOf(Measurement measurement) => All.First(row => row.CanHold(measurement));

    /// <summary>For messages: its first tag.</summary>
    public static string NameOf(MeasurementKind kind) =>
        All.FirstOrDefault(row => row.Kind == kind)?.Tag ?? kind.GetType().Name;

    /// <summary>Where a kind first stands in the table. One that has no tag comes last.</summary>
    public static int PlaceOf(MeasurementKind kind) => All.TakeWhile(row => row.Kind != kind).Count();
}
