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
        var isStep = new Route(dataset.Topology).IsStep;
        return Csv.Table<int>(
            [
                new("line", i => lines[i]),
                new("kind", KindOf),
                new("from", i => dataset.PoseIds[EndsOf(i).From].ToString()),
                new("to", i => (i < EdgeCount ? dataset.PoseIds : dataset.LandmarkIds)[EndsOf(i).To].ToString()),
                new("chi2", i => terms[i]),
            ],
            indices.OrderBy(i => lines[i]));

        string KindOf(int index)
        {
            if (index >= EdgeCount)
            {
                return "sighting";
            }

            return isStep[index] ? "odometry" : "closure";
        }
    }

    /// <summary>A closure runs between its poses, and a sighting from its pose to where it saw something.</summary>
    public List<(Point3 From, Point3 To)> Segments()
    {
        var poses = estimate.InSpace.Poses;
        return [.. indices.Select(SegmentOf)];

        (Point3 From, Point3 To) SegmentOf(int index)
        {
            var (from, to) = EndsOf(index);
            var observer = poses[from];
            var end = index < EdgeCount
                ? poses[to].Position
                : observer.ToWorld(dataset.SightingAt(index - EdgeCount).Position);
            return (observer.Position, end);
        }
    }

    private (int From, int To) EndsOf(int index)
    {
        if (index < EdgeCount)
        {
            var edge = dataset.Topology.PoseEdges[index];
            return (edge.From, edge.To);
        }

        var sighting = dataset.Topology.Sightings[index - EdgeCount];
        return (sighting.Pose, sighting.Landmark);
    }
}
