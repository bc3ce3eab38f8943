namespace SlamBench.Formats;

/// <summary>Reads the lines of any supported planar format into <see cref="GraphRecords"/>. Formats are told apart line by line, by tag.</summary>
internal sealed class GraphParser(string name, ReadOptions options)
{
    private const string EdgeLayout = "from to x y theta and 6 noise numbers";
    private const string PointLayout = "pose landmark x y and 3 noise numbers";

    private readonly GraphRecords records = new(name, options);
    private readonly DecimalMarks marks = new();
    private string lastField = "", lastTag = "";
    private bool hasTags;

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
                if (text.Trim().SequenceEqual(AmbiguousEdges.CovarianceDeclaration))
                {
                    records.AmbiguousEdges.Declared = NoiseFormat.Covariance;
                }
            }
            else if (char.IsAsciiDigit(first[0]) || (first is ['-' or '+', >= '0' and <= '9', ..]))
            {
                ParseTum(whole, line);
            }
            else if (TagOf(first) is var tag && (ParseVertex(tag, fields, line) || ParseMeasurement(tag, fields, line)))
            {
                hasTags = true;
            }
            else
            {
                records.Unknown.Add(tag, fields, line);
            }
        }
        catch (InputException e)
        {
            throw InputException.At(name, line, e.Message);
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

    private bool ParseVertex(string tag, Fields fields, int line)
    {
        switch (tag)
        {
            case "VERTEX_SE2" or "VERTEX2" or "TRUEVERTEX2":
                fields.Expect(tag, 4, "id x y theta");
                (tag[0] == 'T' ? records.Truth : records.Vertices).Poses.Add(fields.Id(), fields.Pose(), line);
                return true;
            case "VERTEX_XY" or "VERTEX_POINT_XY" or "TRUELANDMARK":
                fields.Expect(tag, 3, "id x y");
                (tag[0] == 'T' ? records.Truth : records.Vertices).Landmarks.Add(fields.Id(), fields.Point(), line);
                return true;
            case "FIX":
                for (var left = Math.Max(fields.Count, 1); left > 0; left--)
                {
                    records.Fixed.Add((fields.Id(), line));
                }

                return true;
            case "PARAMS_SE2_OFFSET":
                // g2o's tutorial gives its sightings a sensor pose, which it refers to by id.
                fields.Expect(tag, 4, "id x y theta");
                records.SensorOffsets.Add(fields.Id(), fields.Pose(), line);
                return true;
            default:
                return false;
        }
    }

    private bool ParseMeasurement(string tag, Fields fields, int line)
    {
        var pose = default(VertexId);
        switch (tag)
        {
            case "EDGE2":
                fields.Expect(tag, 11, EdgeLayout, countBeforeNoise: 5);
                records.AmbiguousEdges.Add(line, pose = fields.Id(), fields.Id(), fields.Pose(), fields.Matrix3());
                break;
            case "EDGE_SE2" or "ODOMETRY":
                fields.Expect(tag, 11, EdgeLayout, countBeforeNoise: 5);
                records.Builder.AddPoseEdge(pose = fields.Id(), fields.Id(), fields.Pose(), tag == "ODOMETRY" ? fields.Matrix3().Inverse() : fields.Matrix3());
                break;
            case "EDGE_SE2_POINT_XY" when fields.Count == 8:
                records.OffsetSightings.Add(new(line, pose = fields.Id(), fields.Id(), fields.Id(), new(fields.Point(), fields.Matrix2())));
                break;
            case "EDGE_SE2_XY" or "EDGE_SE2_POINT_XY" or "LANDMARK2" or "LANDMARK":
                fields.Expect(tag, 7, PointLayout, countBeforeNoise: 4);
                records.Builder.AddSighting(pose = fields.Id(), fields.Id(), new RelativePosition(fields.Point(), tag == "LANDMARK" ? fields.Matrix2().Inverse() : fields.Matrix2()));
                break;
            case "BR":
                fields.Expect(tag, 6, "pose landmark bearing range sigma_bearing sigma_range", countBeforeNoise: 4);
                records.Builder.AddSighting(pose = fields.Id(), fields.Id(), new RangeBearing(Bearing: fields.Number(), Range: fields.Number(), BearingSigma: fields.Number(), RangeSigma: fields.Number()));
                break;
            default:
                return false;
        }

        records.NoteMention(pose, line);
        return true;
    }

    /// <summary>A line of a TUM trajectory, whose timestamp is the pose's id.</summary>
    private void ParseTum(Fields fields, int line)
    {
        const double Flat = 1e-6;
        if (hasTags)
        {
            throw new InputException("the line has no tag");
        }

        fields.Expect("a line with no tag is read as a TUM pose, which", 8, "id x y z qx qy qz qw");
        var (id, position, z, tilt, turn) = (fields.Id(), fields.Point(), fields.Number(), fields.Point(), fields.Point());
        if (Math.Abs(z) > Flat || tilt.Length > Flat)
        {
            throw new InputException("the pose is out of the plane; only planar (2D) trajectories are supported");
        }

        records.Vertices.Poses.Add(id, new(position, Angle.Wrap(2 * Math.Atan2(turn.X, turn.Y))), line);
    }
}
