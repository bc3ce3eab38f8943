namespace SlamBench.Formats;

/// <summary>A file's contents in another format, and what that format cannot carry.</summary>
internal sealed class Conversion(GraphFile source, GraphFormat format, RotationError rotationError = default)
{
    /// <summary>
    /// The file's own vertices, with dead reckoning for any that it leaves out, since g2o and GTSAM need a value for
    /// each. In PyFG the vertex lines are the truth.
    /// </summary>
    private readonly IEstimate? vertices = format == GraphFormat.PyFg && HasWholeTruth(source)
        ? source.KnownTruth
        : source.Measurements?.Complete(source.Guess) ?? source.Guess;

    public void Write(TextWriter output)
    {
        if (vertices is not null)
        {
            var options = new WriteOptions { RotationError = rotationError, Times = source.Times };
            GraphWriter.WriteAny(output, format, vertices, source.Measurements, options);
        }

        if (source.TruthInFrame is { } truth && (vertices is null || format == GraphFormat.Graph))
        {
            GraphWriter.WriteTruth(output, format, truth);
        }
    }

    public IEnumerable<string> Losses()
    {
        var dataset = source.Dataset;
        if (format == GraphFormat.Tum && HasMoreThanPoses())
        {
            yield return "a TUM file holds only the trajectory; landmarks and measurements are left out";
        }

        if (format is GraphFormat.G2o or GraphFormat.Tum && vertices is not null && source.KnownTruth is not null)
        {
            yield return "only the .graph and .pyfg formats have a place for ground truth; those lines are left out";
        }

        foreach (var loss in format == GraphFormat.PyFg ? LossesInPyFg() : [])
        {
            yield return loss;
        }

        var others = source.Measurements?.Others ?? [];
        var hasLandmarkVertices = source.Vertices is { Landmarks.IsEmpty: false };
        if (format == GraphFormat.Graph && dataset is { FixedLandmarks.IsEmpty: true } && hasLandmarkVertices)
        {
            yield return "the .graph format starts each landmark at its first sighting; "
                + "the landmark vertices are left out";
        }

        var sightings = dataset?.Sightings ?? [];
        if (format is GraphFormat.G2o or GraphFormat.PyFg && sightings.Any(sighting => sighting.IsRangeBearing))
        {
            yield return "range-bearing sightings are written in their smooth Cartesian form, which keeps chi2";
        }

        if (format == GraphFormat.Graph && sightings.Any(sighting => !sighting.IsRangeBearing))
        {
            yield return "GTSAM replaces the noise of LANDMARK lines by a range-bearing model of its own, "
                + "so it will solve another problem";
        }

        if (format == GraphFormat.Graph && others.Any(other => other.Vertices.Length == 1))
        {
            yield return "priors are written with g2o's tags, which GTSAM does not load";
        }

        var foreign = others.Where(other => other.Vertices.Length > 1 && !other.Vertices[1].IsPlane)
            .Where(link => format == GraphFormat.Graph || link.Kind != PlanarBearing.Kind);
        if (format is GraphFormat.G2o or GraphFormat.Graph && foreign.Any())
        {
            yield return $"other readers of this format skip the lines of {MeasurementKinds.Count(foreign)}";
        }

        if (format == GraphFormat.G2o && source.Measurements is { } graph && G2oGauge.WouldPinAPose(graph))
        {
            yield return "no pose is fixed, so g2o's program will fix one of its own choice and solve another problem; "
                + $"a pose prior with no information stops that, so add the line '{G2oGauge.EmptyPrior(graph)}'";
        }

        foreach (var problem in vertices is null ? [] : IdProblems(vertices.PoseIds, vertices.LandmarkIds, format))
        {
            yield return problem;
        }
    }

    /// <summary>What g2o itself would make of these ids.</summary>
    public static IEnumerable<string> IdProblems(
        IEnumerable<VertexId> poses, IEnumerable<VertexId> landmarks, GraphFormat format)
    {
        if (format != GraphFormat.G2o)
        {
            yield break;
        }

        if (poses.Intersect(landmarks).Any())
        {
            yield return "some landmarks share an id with a pose; "
                + "SlamBench reads that, but g2o itself needs distinct ids";
        }

        var outOfRange = poses.Concat(landmarks).Where(id => id.Number is < 0 or > int.MaxValue);
        foreach (var id in outOfRange.Take(1))
        {
            yield return $"g2o itself cannot hold id {id}: its ids are non-negative 32-bit integers";
        }
    }

    private static bool HasWholeTruth(GraphFile file) =>
        file.KnownTruth is { } truth && (file.Measurements is not { } graph || truth.Covers(graph));

    private IEnumerable<string> LossesInPyFg()
    {
        if (source.Measurements is not { } graph)
        {
            yield break;
        }

        if (!HasWholeTruth(source))
        {
            yield return "PyFG's vertex lines are read as the ground truth, but these are only starting values";
        }

        // With nothing else to place the graph, a reader holds its first pose anyway.
        var held = graph.Held.Where(one => one.Directions is null).ToList();
        if (held.Count > 0 && !(graph.Ties.Count() == 1 && held[0].Vertex.IsPose))
        {
            yield return "PyFG cannot fix a vertex, so the FIX lines are left out, which changes the problem";
        }

        if (graph.HasSwitchableEdges)
        {
            yield return "switchable edges are written as plain ones";
        }
    }

    private bool HasMoreThanPoses() =>
        source.Measurements is not null || !(vertices ?? source.KnownTruth)!.LandmarkIds.IsEmpty;
}
