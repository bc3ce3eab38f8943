using System.Collections.Immutable;

namespace SlamBench.Formats;

/// <summary>A measurement that is neither a pose edge nor a sighting, as written.</summary>
internal sealed record OtherLine(
    int Line, TaggedKind Row, VertexId[] Ids, ImmutableArray<double> Values, SymmetricMatrix Information)
{
    /// <summary>The sensor offset that it names, if its tag has one.</summary>
    public VertexId? Offset { get; private init; }

    /// <inheritdoc cref="RelativeLine{T}.IsSettled"/>
    public bool IsSettled { get; init; }

    public static OtherLine Parse(TaggedKind row, Fields fields, int line)
    {
        var kind = row.Kind;
        var noiseCount = row.Size * (row.Size + 1) / 2;
        string[] offsets = row.Offset == OffsetUse.None ? [] : ["offset"];
        var countBeforeNoise = kind.Vertices.Count + offsets.Length + row.ValueCount;
        if (fields.Count != countBeforeNoise + noiseCount)
        {
            string[] names =
                [.. kind.Vertices.Select(type => type.Name()), .. offsets, .. kind.Fields.Take(row.ValueCount)];
            var layout = FormattableString.Invariant($"{string.Join(' ', names)} and {noiseCount} noise numbers");
            fields.Expect(row.Tag, countBeforeNoise + noiseCount, layout, countBeforeNoise);
        }

        var ids = new VertexId[kind.Vertices.Count];
        foreach (ref var id in ids.AsSpan())
        {
            id = fields.Id();
        }

        var offset = offsets.Length > 0 ? fields.Id() : (VertexId?)null;
        var values = new double[kind.Fields.Count];
        fields.Numbers(values.AsSpan(0, row.ValueCount));
        return new(line, row, ids, [.. values], fields.Matrix(row.Size).Resized(kind.Size)) { Offset = offset };
    }
}
