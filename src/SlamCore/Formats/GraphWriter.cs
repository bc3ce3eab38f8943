using System.Globalization;

namespace SlamBench.Formats;

/// <summary>A file format that can be written.</summary>
public enum GraphFormat
{
    /// <summary>g2o. A range-bearing sighting becomes its smooth Cartesian form, which keeps chi2.</summary>
    G2o,

    /// <summary>The format of the paper's authors and of GTSAM: <c>VERTEX2</c>, <c>EDGE2</c> with covariance, <c>BR</c> and <c>LANDMARK</c>.</summary>
    Graph,

    /// <summary>A TUM trajectory, with each pose's id as its timestamp. It holds no landmarks and no measurements.</summary>
    Tum,
}

/// <summary>Writes graph files. Numbers have all the digits that it takes to read them back exactly.</summary>
public static class GraphWriter
{
    /// <summary>Writes vertices and, if a dataset is given, its measurements.</summary>
    public static void Write(TextWriter output, GraphFormat format, Estimate vertices, Dataset? dataset = null)
    {
        if (format == GraphFormat.Tum)
        {
            for (var i = 0; i < vertices.Poses.Length; i++)
            {
                var (x, y, theta) = vertices.Poses[i];
                Line(output, null, [vertices.PoseIds[i]], [x, y, 0, 0, 0, Math.Sin(theta / 2), Math.Cos(theta / 2)]);
            }

            return;
        }

        // The authors' datasets give no landmark values. An estimate would lose its map without them.
        var withLandmarks = format == GraphFormat.G2o || dataset is null || dataset.FixedLandmarks.Length > 0;
        WriteVertices(output, vertices, format == GraphFormat.G2o ? "VERTEX_SE2" : "VERTEX2", withLandmarks ? "VERTEX_XY" : null);
        if (dataset is not null)
        {
            WriteFixed(output, format, dataset);
            WritePoseEdges(output, format, dataset);
            WriteSightings(output, format, dataset);
        }
    }

    /// <summary>Writes ground truth, which in the authors' format has tags of its own.</summary>
    internal static void WriteTruth(TextWriter output, GraphFormat format, Estimate truth)
    {
        if (format == GraphFormat.Graph)
        {
            WriteVertices(output, truth, "TRUEVERTEX2", "TRUELANDMARK");
        }
        else
        {
            Write(output, format, truth);
        }
    }

    private static void WriteVertices(TextWriter output, Estimate vertices, string poseTag, string? landmarkTag)
    {
        for (var i = 0; i < vertices.Poses.Length; i++)
        {
            var (x, y, theta) = vertices.Poses[i];
            Line(output, poseTag, [vertices.PoseIds[i]], [x, y, theta]);
        }

        for (var i = 0; landmarkTag is not null && i < vertices.Landmarks.Length; i++)
        {
            Line(output, landmarkTag, [vertices.LandmarkIds[i]], [vertices.Landmarks[i].X, vertices.Landmarks[i].Y]);
        }
    }

    private static void WriteFixed(TextWriter output, GraphFormat format, Dataset dataset)
    {
        // The authors' format takes the first pose as fixed without saying so; g2o would choose a vertex of its own.
        if (format == GraphFormat.Graph && dataset.FixedPoses is [{ Index: 0 }] && dataset.FixedLandmarks.IsEmpty)
        {
            return;
        }

        foreach (var id in dataset.FixedPoses.Select(pose => dataset.PoseIds[pose.Index]).Concat(dataset.FixedLandmarks.Select(landmark => dataset.LandmarkIds[landmark.Index])))
        {
            Line(output, "FIX", [id], []);
        }
    }

    private static void WritePoseEdges(TextWriter output, GraphFormat format, Dataset dataset)
    {
        if (format == GraphFormat.Graph && !dataset.PoseEdges.IsEmpty && dataset.PoseEdges.All(edge => AmbiguousEdges.FitsToro(edge.Information.Inverse())))
        {
            Line(output, AmbiguousEdges.CovarianceDeclaration, [], []);
        }

        foreach (var (from, to, motion, information) in dataset.PoseEdges)
        {
            var (tag, m) = format == GraphFormat.G2o ? ("EDGE_SE2", information) : ("EDGE2", information.Inverse());
            Line(output, tag, [dataset.PoseIds[from], dataset.PoseIds[to]], [motion.X, motion.Y, motion.Theta, m.XX, m.XY, m.XT, m.YY, m.YT, m.TT]);
        }
    }

    private static void WriteSightings(TextWriter output, GraphFormat format, Dataset dataset)
    {
        foreach (var sighting in dataset.Sightings)
        {
            ReadOnlySpan<VertexId> ids = [dataset.PoseIds[sighting.Pose], dataset.LandmarkIds[sighting.Landmark]];
            if (format == GraphFormat.Graph && sighting.RangeBearing is { } z)
            {
                Line(output, "BR", ids, [z.Bearing, z.Range, z.BearingSigma, z.RangeSigma]);
            }
            else
            {
                var (position, information) = sighting.Cartesian;
                var (tag, m) = format == GraphFormat.G2o ? ("EDGE_SE2_XY", information) : ("LANDMARK", information.Inverse());
                Line(output, tag, ids, [position.X, position.Y, m.XX, m.XY, m.YY]);
            }
        }
    }

    private static void Line(TextWriter output, string? tag, ReadOnlySpan<VertexId> ids, ReadOnlySpan<double> values)
    {
        output.Write(tag);
        foreach (var id in ids)
        {
            output.Write(tag is null ? "" : " ");
            output.Write(id.ToString());
        }

        Span<char> digits = stackalloc char[32];
        foreach (var value in values)
        {
            // Adding zero turns −0 into 0.
            (value + 0.0).TryFormat(digits, out var length, "R", CultureInfo.InvariantCulture);
            output.Write(' ');
            output.Write(digits[..length]);
        }

        output.Write('\n');
    }
}
