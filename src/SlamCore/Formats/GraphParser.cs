using System.Text.RegularExpressions;

namespace SlamBench.Formats;

/// <summary>Reads the lines of any supported format into <see cref="GraphRecords"/>. Formats are told apart line by line, by tag.</summary>
internal sealed partial class GraphParser(string name, ReadOptions options)
{
    private const string EdgeLayout = "from to x y theta and 6 noise numbers";
    private const string PointLayout = "pose landmark x y and 3 noise numbers";

    private readonly GraphRecords records = new(name, options);
    private readonly DecimalMarks marks = new();
    private string lastField = "", lastTag = "";
    private bool hasTags;
    private (string Tag, int Line)? firstPlanar;

    public GraphRecords Parse(Stream bytes)
    {
        try
        {
            using var text = TextInput.Decode(bytes);
            var lines = new LineReader(text, name);
            while (lines.TryRead(out var line))
            {
                marks.Line = lines.Number;
                ParseLine(line, lines.Number);
            }
        }
        catch (InvalidDataException)
        {
            throw InputException.At(name, marks.Line + 1, CheckedGzipStream.Damaged);
        }

        marks.RequireConsistent(name);
        records.Table.Finish();
        if (hasTags && options.Columns is { List: not null, Option: var option })
        {
            throw InputException.In(name, $"{option} is for a table of poses, but this file's lines have tags");
        }

        return records;
    }

    private void ParseLine(ReadOnlySpan<char> text, int line)
    {
        var whole = new Fields(text, marks);
        var fields = whole;
        var first = fields.Next();
        try
        {
            if (first.IsEmpty)
            {
                ParseComment(text.Trim(), line);
            }
            else if (PoseTable.StartsRow(first))
            {
                records.Table.Add(hasTags ? throw new InputException("the line has no tag") : whole.Rest, marks, line);
            }
            else if (!hasTags && records.Table.Count == 0 && IsHeader(text, fields))
            {
                records.Table.OfferHeader(text, line);
            }
            else if (TagOf(first) is var tag && ParseTagged(tag, fields, whole.Rest, line))
            {
                hasTags = records.Table.Count == 0 ? true : throw new InputException("a tagged line follows lines that have no tag");
            }
            else if (!hasTags && records.Table.HasRowShape(whole.Rest))
            {
                records.Table.Add(whole.Rest, marks, line);
            }
            else
            {
                // It may be a header in unknown words, unless a number follows as it does a tag.
                if (!hasTags && !StartsWithNumber(fields))
                {
                    records.Table.OfferHeader(text, line);
                }

                records.Unknown.Add(tag, fields, line, isInSpace: records.Spatial.First is not null);
            }
        }
        catch (InputException e)
        {
            var cause = PyFgLine().IsMatch(text) ? "this is a PyFG file, with timestamps and lettered ids; export it as g2o" : e.Message;
            throw InputException.At(name, line, cause);
        }
    }

    /// <summary>A record's tag is followed by a number, which spares a graph the slower look at the names.</summary>
    private static bool IsHeader(ReadOnlySpan<char> text, Fields afterFirst) =>
        !StartsWithNumber(afterFirst) && TableHeader.IsHeader(text);

    private static bool StartsWithNumber(Fields fields) => PoseTable.StartsRow(fields.Next());

    private void ParseComment(ReadOnlySpan<char> text, int line)
    {
        if (text.SequenceEqual(NoiseLayout.CovarianceDeclaration))
        {
            records.Declared = NoiseFormat.Covariance;
        }
        else if (!hasTags && !text.IsEmpty)
        {
            records.Table.OfferHeader(text.TrimStart("#%/"), line);
        }
    }

    private string TagOf(ReadOnlySpan<char> field)
    {
        const string Tutorial = "TUTORIAL_";
        if (!field.SequenceEqual(lastField))
        {
            lastField = field.ToString();
            lastTag = lastField.ToUpperInvariant();
            lastTag = lastTag.StartsWith(Tutorial, StringComparison.Ordinal) ? lastTag[Tutorial.Length..] : lastTag;
        }

        return lastTag;
    }

    private bool ParseTagged(string tag, Fields fields, ReadOnlySpan<char> text, int line)
    {
        if (ParseVertex(tag, fields, line) || (!options.VerticesOnly && (ParseEdge(tag, fields, line) || ParseSighting(tag, fields, line) || ParsePrior(tag, fields, line))))
        {
            firstPlanar ??= (tag, line);
        }
        else if (!records.Spatial.Parse(tag, fields, line, options.VerticesOnly))
        {
            if (!options.VerticesOnly)
            {
                return ParseSetting(tag, fields, line);
            }

            // A table's row that starts with a word can have the shape of a measurement.
            var isMeasurement = tag is "FIX" or "BR" || UnknownLines.IsMeasurement(tag, fields);
            return isMeasurement && (hasTags || !records.Table.HasRowShape(text));
        }

        return firstPlanar is var (planar, planarLine) && records.Spatial.First is var (spatial, spatialLine)
            ? throw new InputException(FormattableString.Invariant($"the file mixes planar and 3D records: {planar} on line {planarLine}, and {spatial} on line {spatialLine}"))
            : true;
    }

    private bool ParseVertex(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case "VERTEX_SE2" or "VERTEX2" or "VERTEX" or "TRUEVERTEX2":
                fields.Expect(tag, 4, "id x y theta");
                (tag[0] == 'T' ? records.Truth : records.Vertices).Poses.Add(fields.Id(), fields.Pose(), line);
                return true;
            case "VERTEX_XY" or "VERTEX_POINT_XY" or "TRUELANDMARK":
                fields.Expect(tag, 3, "id x y");
                (tag[0] == 'T' ? records.Truth : records.Vertices).Landmarks.Add(fields.Id(), fields.Point(), line);
                return true;
            default:
                return false;
        }
    }

    private bool ParseSetting(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case "FIX":
                for (var left = Math.Max(fields.Count, 1); left > 0; left--)
                {
                    records.Fixed.Add((fields.Id(), line));
                }

                return true;
            case "PARAMS_SE2OFFSET" or "PARAMS_SE2_OFFSET":
                fields.Expect(tag, 4, "id x y theta");
                records.SensorOffsets.Add(fields.Id(), fields.Pose(), line);
                return true;
            default:
                return false;
        }
    }

    private bool ParseEdge(string tag, Fields fields, int line)
    {
        // The authors' truth files have a bare "EDGE i j", which measures nothing.
        if (tag is not ("EDGE_SE2" or "EDGE2" or "ODOMETRY" or "EDGE") || (tag == "EDGE" && fields.Count == 2))
        {
            return false;
        }

        fields.Expect(tag, 11, EdgeLayout, countBeforeNoise: 5);
        var edge = new EdgeLine(line, fields.Id(), fields.Id(), fields.Pose(), fields.Matrix3(), IsAmbiguous: tag != "EDGE_SE2");
        records.Edges.Add(edge);
        if (edge.IsAmbiguous)
        {
            records.Noise.Add(edge.Numbers, toroUsesTag: tag != "ODOMETRY");
        }

        return true;
    }

    private bool ParseSighting(string tag, Fields fields, int line)
    {
        VertexId pose, landmark;
        switch (tag)
        {
            case "EDGE_SE2_POINTXY_OFFSET":
            case "EDGE_SE2_POINT_XY" when fields.Count == 8:
                fields.Expect(tag, 8, "pose landmark offset x y and 3 noise numbers", countBeforeNoise: 5);
                (pose, landmark) = (fields.Id(), fields.Id());
                records.OffsetUses.Add((records.Sightings.Count, fields.Id(), G2oIgnoresIt: tag == "EDGE_SE2_POINTXY_OFFSET"));
                records.Sightings.Add(new(line, pose, landmark, new(0, 0, new RelativePosition(fields.Point(), fields.Matrix2()))));
                return true;
            case "EDGE_SE2_XY" or "EDGE_SE2_POINT_XY" or "LANDMARK2" or "LANDMARK":
                fields.Expect(tag, 7, PointLayout, countBeforeNoise: 4);
                (pose, landmark) = (fields.Id(), fields.Id());
                var seen = new RelativePosition(fields.Point(), fields.Matrix2());
                records.Sightings.Add(new(line, pose, landmark, new(0, 0, seen), IsAmbiguous: tag == "LANDMARK"));
                if (tag == "LANDMARK")
                {
                    records.Noise.Add(seen);
                }

                return true;
            case "BR":
                fields.Expect(tag, 6, "pose landmark bearing range sigma_bearing sigma_range", countBeforeNoise: 4);
                (pose, landmark) = (fields.Id(), fields.Id());
                var polar = new RangeBearing(Bearing: fields.Number(), Range: fields.Number(), BearingSigma: fields.Number(), RangeSigma: fields.Number());
                records.Sightings.Add(new(line, pose, landmark, new(0, 0, polar)));
                records.Noise.HasRangeBearing = true;
                return true;
            default:
                return false;
        }
    }

    private bool ParsePrior(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case "EDGE_PRIOR_SE2":
                fields.Expect(tag, 10, "pose x y theta and 6 noise numbers", countBeforeNoise: 4);
                records.Priors.Add(new(line, fields.Id(), IsOfPose: true, fields.Pose(), fields.Matrix3()));
                return true;
            case "EDGE_PRIOR_SE2_XY" or "EDGE_PRIOR_XY":
                fields.Expect(tag, 6, "id x y and 3 noise numbers", countBeforeNoise: 3);
                records.Priors.Add(new(line, fields.Id(), IsOfPose: tag == "EDGE_PRIOR_SE2_XY", new(fields.Point(), 0), new(fields.Matrix2(), default, 0)));
                return true;
            default:
                return false;
        }
    }

    [GeneratedRegex(@"^\s*(VERTEX|EDGE)_\S+\s+([\d.]+\s+)?[A-Z]\d+\s")]
    private static partial Regex PyFgLine();
}
