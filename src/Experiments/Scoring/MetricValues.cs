using System.Collections.Immutable;

namespace SlamBench.Scoring;

/// <summary>A value, or none, for each row of <see cref="Metrics"/>. Two are equal if all their values are.</summary>
internal sealed class MetricValues : IEquatable<MetricValues>
{
    private readonly ImmutableArray<double?> values;

    public MetricValues(Func<Metric, double?> valueOf) => values = [.. Metrics.All.Select(valueOf)];

    public static MetricValues None { get; } = new(_ => null);

    public double? this[Metric metric] => values[metric.Place];

    public MetricValues With(Metric changed, double? value) => new(metric => metric == changed ? value : this[metric]);

    public bool Equals(MetricValues? other) => other is not null && values.SequenceEqual(other.values);

    public override bool Equals(object? obj) => Equals(obj as MetricValues);

    public override int GetHashCode() => values.Aggregate(0, HashCode.Combine);
}
