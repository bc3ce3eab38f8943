namespace SlamBench.Formats;

/// <summary>
/// Reads the lines of any supported format into <see cref="GraphRecords"/>.
/// Formats are told apart line by line, by tag.
/// </summary>
internal sealed class GraphParser(string name, ReadOptions options)
{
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
        if (!hasTags && records.Table.TryAddUnits(whole.Rest, line, isComment: false))
        {
            return;
        }

        try
        {
            if (first.IsEmpty)
            {
                ParseComment(text.Trim(), line);
            }
            else if (PoseTable.StartsRow(first))
            {
                if (hasTags)
                {
                    throw new InputException("the line has no tag");
                }

                records.Table.Add(whole.Rest, marks, line);
            }
            else if (!hasTags && records.Table.Count == 0 && IsHeader(text, fields))
            {
                records.Table.OfferHeader(text, line);
            }
            else if (TagOf(first) is var tag && ParseTagged(tag, fields, whole.Rest, line))
            {
                if (records.Table.Count > 0)
                {
                    throw new InputException("a tagged line follows lines that have no tag");
                }

                hasTags = true;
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

                records.Unknown.Add(tag, fields, line);
            }
        }
        catch (InputException e)
        {
            throw InputException.At(name, line, e.Message);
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
        else if (text.SequenceEqual(SpatialNoise.WholeDeclaration))
        {
            records.DeclaredRotationError = RotationError.Whole;
        }
        else if (!hasTags && !text.IsEmpty)
        {
            var comment = text.TrimStart("#%/");
            if (!records.Table.TryAddUnits(comment, line, isComment: true))
            {
                records.Table.OfferHeader(comment, line);
            }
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
        var verticesOnly = options.VerticesOnly;
        if (records.PyFg.Parse(tag, fields, line, verticesOnly)
            || records.Planar.Parse(tag, fields, line, verticesOnly)
            || records.Spatial.Parse(tag, fields, line, verticesOnly))
        {
            RequireOneSpace();
            return true;
        }

        if (!verticesOnly)
        {
            return ParseSetting(tag, fields, line);
        }

        // A table's row that starts with a word can have the shape of a measurement.
        var isSkipped = tag is "FIX" or "BR" or "PARAMS_SE3OFFSET" or "VERTEX_SWITCH"
            || UnknownLines.IsMeasurement(tag, fields);
        return isSkipped && (hasTags || !records.Table.HasRowShape(text));
    }

    private void RequireOneSpace()
    {
        if (records.Planar.First is var (planar, planarLine) && records.Spatial.First is var (spatial, spatialLine))
        {
            throw new InputException("the file mixes planar and 3D records: "
                + FormattableString.Invariant($"{planar} on line {planarLine}, and {spatial} on line {spatialLine}"));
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
                records.Planar.ParseOffset(tag, fields, line);
                return true;
            case "PARAMS_SE3OFFSET":
                records.Spatial.ParseOffset(tag, fields, line);
                return true;
            case "VERTEX_SWITCH" or "EDGE_SWITCH_PRIOR":
                // A switch is only its writer's way of rejecting a closure.
                records.Unknown.SkippedIds.Add(fields.Id());
                return true;
            default:
                return false;
        }
    }
}
