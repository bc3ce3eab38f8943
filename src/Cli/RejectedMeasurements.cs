using SlamBench.Files;
using SlamBench.Solvers;

namespace SlamBench.Cli;

/// <summary>What a solver left out of a file.</summary>
internal sealed class RejectedMeasurements(GraphFile file, IEstimate estimate, IReadOnlyList<int> indices)
{
    private readonly FactorGraph dataset = file.RequireMeasurements();

    private int EdgeCount => dataset.Topology.PoseEdges.Length;

    /// <summary>In the order of the file.</summary>
    public string ToCsv()
    {
        var lines = file.MeasurementLines();
        var terms = dataset.Terms(estimate);
        var topology = dataset.Topology;
        var isStep = new Route(topology).IsStep;
        return Csv.Table<int>(
            [
                new("line", i => lines[i]),
                new("kind", KindOf),
                new("from", i => IdOf(i, end: 0)),
                new("to", i => IdOf(i, end: 1)),
                new("chi2", i => terms[i]),
            ],
            indices.OrderBy(i => lines[i]));

        string IdOf(int index, int end) =>
            topology.VerticesOf(index) is var ends && end < ends.Length ? topology.IdOf(ends[end]).ToString() : "";

        string KindOf(int index)
        {
            if (index >= topology.EdgeAndSightingCount)
            {
                return dataset.Others[index - topology.EdgeAndSightingCount].Kind.Noun;
            }

            if (index >= EdgeCount)
            {
                return "sighting";
            }

            return isStep[index] ? "odometry" : "closure";
        }
    }

    /// <summary>
    /// A sighting runs from its pose to where it saw something, and a closure, a range or a bearing between its ends.
    /// </summary>
    public List<(Point3 From, Point3 To)> Segments()
    {
        var topology = dataset.Topology;
        return [.. indices.Where(index => topology.VerticesOf(index) is [_, { IsPlane: false }]).Select(SegmentOf)];

        (Point3 From, Point3 To) SegmentOf(int index)
        {
            var ends = topology.VerticesOf(index);
            var observer = estimate.ValueOf(ends[0]);
            var end = index >= EdgeCount && index < topology.EdgeAndSightingCount
                ? observer.ToWorld(dataset.SightingAt(index - EdgeCount).Position)
                : estimate.ValueOf(ends[1]).Position;
            return (observer.Position, end);
        }
    }
}
