using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A prior, a range, a bearing or a plane sighting, as its line in a g2o file has it. The manual gives each tag's
/// error.
/// </summary>
public sealed class OtherMeasurement
{
    private OtherMeasurement(Measurement measurement, Topology topology)
    {
        Tag = MeasurementKinds.All.First(row => row.Kind == measurement.Kind && row.Leading is null).Tag;
        Ids = [.. measurement.Vertices.Select(topology.IdOf)];
        Values = measurement.Values;
        Information = [.. measurement.Information.UpperTriangle()];
    }

    /// <summary>Its kind, such as <c>EDGE_RANGE_SE2_XY</c>.</summary>
    public string Tag { get; }

    /// <summary>Of its one or two vertices.</summary>
    public ImmutableArray<VertexId> Ids { get; }

    /// <summary>What it measured. Those of <c>EDGE_SE3_PRIOR</c> end with the seven of its sensor offset.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The upper triangle, row by row.</summary>
    public ImmutableArray<double> Information { get; }

    internal static ImmutableArray<OtherMeasurement> AllOf(FactorGraph graph) =>
        [.. graph.Others.Select(other => new OtherMeasurement(other, graph.Topology))];
}
