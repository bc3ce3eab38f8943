using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Tests;

public class OutliersTests : Scratch
{
    [Theory]
    [InlineData("laps:300", OutlierKind.Independent)]
    [InlineData("hills:laps:300", OutlierKind.Consistent)]
    public void A_share_of_sightings_gets_wrong_ids_and_the_rest_of_the_run_stays(string name, OutlierKind kind)
    {
        var (map, cell) = (NamedMap.LoadAny(name, new()), new Cell(name, new(1, 2)));
        var clean = Outliers.Draw(map, 1, cell, 3, kind);

        var corrupted = Outliers.Draw(map, 1, cell with { Outliers = 0.2 }, 3, kind);

        Assert.Equal(Lines(map.Draw(1, cell.Levels, 3).Dataset), Lines(clean.Dataset));
        Assert.Equal(Math.Round(0.2 * clean.Dataset.Topology.Sightings.Length), corrupted.IsFalse!.Count(isFalse => isFalse));
        Assert.Equal(Lines(corrupted.TrueMeasurements), Lines(corrupted.Dataset).Intersect(Lines(clean.Dataset)));
    }

    [Theory]
    [InlineData(OutlierKind.Independent, 1)]
    [InlineData(OutlierKind.Consistent, 5)]
    public void False_closures_make_up_the_share_and_join_distant_poses(OutlierKind kind, int runLength)
    {
        var file = new RecordedFile(DatasetName.Expand(Write("laps.g2o", Worlds3.Text(Loops.Planar(new(1)))), new(), Assert.Fail)[0], new(), Assert.Fail);
        var closures = file.Dataset.Topology.PoseEdges.Length - file.Dataset.PoseCount + 1;

        var corrupted = Outliers.Draw(file, 1, new("laps", default) { Outliers = 0.5 }, 1, kind);

        var added = ((Dataset)corrupted.Dataset).PoseEdges.Where((_, i) => corrupted.IsFalse![i]).ToList();
        Assert.Equal(closures, added.Count);
        Assert.All(added, edge => Assert.True(edge.To - edge.From > 20));
        Assert.Equal(closures / runLength, added.DistinctBy(edge => edge.Motion).Count());
        Assert.Equal(Lines(file.Dataset), Lines(corrupted.TrueMeasurements));
    }

    private static List<string> Lines(FactorGraph dataset) => [.. Worlds3.Text(dataset).Split('\n').Where(line => line.StartsWith("EDGE", StringComparison.Ordinal)).Order()];
}
