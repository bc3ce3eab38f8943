namespace SlamBench.Formats;

/// <summary>A file's graph, and what was left out of it or mended.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Warnings">For the user.</param>
/// <param name="Lines">Finds the line of each of the graph's measurements.</param>
internal sealed record Assembled(FactorGraph Graph, List<string> Warnings, Func<int[]> Lines);

/// <summary>Makes a graph of a file's records in one space, with every error at its line.</summary>
internal class Assembler<TPose, TPoint, TEdge, TSighting>(
    GraphRecords file, SpaceRecords<TPose, TPoint, TEdge, TSighting> records)
    where TPose : struct, IEquatable<TPose>
    where TPoint : struct, IEquatable<TPoint>
    where TEdge : struct, IPoseEdge<TEdge, TPose>
    where TSighting : struct, ISighting<TSighting, TPose, TPoint>
{
    private readonly GraphBuilder<TPose, TPoint, TEdge, TSighting> builder = new(records.Space);
    private readonly VertexTables<TPose, TPoint> vertices = records.Vertices;
    private readonly Remarks remarks = new();

    /// <summary>The line of each measurement, in the order in which the builder took them.</summary>
    private readonly List<int> addedLines = [];

    protected virtual bool MayRepair => file.Options.RepairInformation;

    /// <summary>How the noise numbers of an ambiguous line are read, to end an error message with.</summary>
    protected virtual string Reading => "";

    public Assembled Assemble()
    {
        AddMeasurements();
        FixVertices();
        NoteUnmeasured(vertices.Poses, VertexType.Pose, "pose vertices that nothing measures");
        NoteUnmeasured(vertices.Landmarks, VertexType.Landmark, "landmark vertices that are never sighted");
        RequireKnownTypes();
        var graph = Build();
        return new(
            graph,
            [.. remarks.ToList(), .. GraphWarnings.Of(graph)],
            () => [.. builder.PlacesIn(graph).Select(place => addedLines[place])]);
    }

    /// <summary>The line's values, with its noise numbers turned into information.</summary>
    protected virtual TEdge WithInformation(in RelativeLine<TEdge> line) => line.Values;

    /// <inheritdoc cref="WithInformation(in RelativeLine{TEdge})"/>
    protected virtual TSighting WithInformation(in RelativeLine<TSighting> line) => line.Values;

    protected virtual SymmetricMatrix InformationOf(OtherLine line) => line.Information;

    private void AddMeasurements()
    {
        builder.Expect(records.Edges.Count, records.Sightings.Count);
        var line = 0;
        try
        {
            foreach (var edge in records.Edges)
            {
                line = edge.Line;
                AddEdge(edge);
            }

            foreach (var sighting in records.Sightings)
            {
                line = sighting.Line;
                AddSighting(sighting);
            }

            // Priors come last, as what they are on depends on which vertices there are.
            foreach (var other in records.Others.OrderBy(other => other.Ids.Length == 1))
            {
                line = other.Line;
                AddOther(other);
            }
        }
        catch (InputException e)
        {
            throw InputException.At(file.Name, line, e.Message);
        }
    }

    private void AddEdge(in RelativeLine<TEdge> line)
    {
        if (line.Observer == line.Target)
        {
            remarks.Add("edges from a pose to itself, which say nothing and are left out", line.Line);
        }
        else if (Usable<TEdge, TPose>(WithInformation(line), line) is { } edge)
        {
            builder.AddPoseEdge(line.Observer, line.Target, edge);
            addedLines.Add(line.Line);
            if (line.IsSwitchable)
            {
                builder.MarkSwitchable(line.Observer, line.Target);
            }
        }
    }

    private void AddSighting(in RelativeLine<TSighting> line)
    {
        if (Usable<TSighting, TPoint>(WithInformation(line), line) is { } sighting)
        {
            builder.AddSighting(line.Observer, line.Target, sighting);
            addedLines.Add(line.Line);
        }
    }

    private void AddOther(OtherLine line)
    {
        var kind = KindOf(line);

        // A pose prior with no information is meant for g2o, and is no mistake: see G2oGauge.
        if (kind.Vertices is [VertexType.Pose] && line.Information.IsZero)
        {
            return;
        }

        if (Usable(InformationOf(line), line.Line, reading: "") is not { } information)
        {
            return;
        }

        if (kind.Vertices is [VertexType.Landmark] && !builder.Has(VertexType.Landmark, line.Ids[0]))
        {
            LeaveOutPrior(line);
            return;
        }

        builder.Add(kind, line.Ids, line.Values, information);
        addedLines.Add(line.Line);
    }

    /// <summary>A tag may stand for a prior on a landmark or on a pose.</summary>
    private MeasurementKind KindOf(OtherLine line)
    {
        var id = line.Ids[0];
        if (line.Row.Kind.Vertices is not [VertexType.Landmark] || !builder.Has(VertexType.Pose, id))
        {
            return line.Row.Kind;
        }

        var ofPose = MeasurementKinds.All.Last(row => row.Tag == line.Row.Tag).Kind;
        if (!builder.Has(VertexType.Landmark, id) && vertices.Landmarks.ValueOf(id) is null)
        {
            return ofPose;
        }

        if (ofPose != line.Row.Kind)
        {
            remarks.Add("priors whose id is both a pose's and a landmark's, which are put on the landmark", line.Line);
        }

        return line.Row.Kind;
    }

    private void LeaveOutPrior(OtherLine line)
    {
        var id = line.Ids[0];
        if (builder.Has(VertexType.Pose, id) && vertices.Landmarks.ValueOf(id) is null)
        {
            var forPoses = MeasurementKinds.All.FirstOrDefault(row =>
                row.Kind.Space == records.Space && row.Kind.Vertices is [VertexType.Pose] && row.Size == line.Row.Size);
            var advice = forPoses is null ? "" : $"; a pose's position takes {forPoses.Tag}";
            throw new InputException($"{line.Row.Tag} is a prior on a landmark, but {id} is a pose{advice}");
        }

        remarks.Add("priors on landmarks that are never sighted, which are left out", line.Line);
    }

    private T? Usable<T, TTarget>(T values, in RelativeLine<T> line)
        where T : struct, IRelative<T, TPose, TTarget>
    {
        if (values.HasFullRank)
        {
            return values;
        }

        var information = Usable(values.Information, line.Line, line.IsAmbiguous ? Reading : "");
        return information is null ? null : values.With(information);
    }

    /// <summary>The information, mended if that is needed and allowed; null if there is none.</summary>
    private SymmetricMatrix? Usable(SymmetricMatrix information, int line, string reading)
    {
        if (information.AsSemiDefinite() is null)
        {
            if (!MayRepair)
            {
                const string Remedy = "--repair-information sets its negative eigenvalues to zero";
                throw new InputException($"{SymmetricMatrix.Indefinite}{reading}; {Remedy}");
            }

            information = information.Repaired();
            remarks.Add(
                "indefinite information matrices that were mended, by setting their negative eigenvalues to zero",
                line);
        }

        if (information.IsZero)
        {
            remarks.Add("measurements with no information at all, which are left out", line);
            return null;
        }

        return information;
    }

    private void FixVertices()
    {
        var named = file.Fixed.FindAll(one => IsMeasured(one.Id) || !file.Unknown.SkippedIds.Contains(one.Id));
        foreach (var (id, line) in named)
        {
            if (builder.Has(VertexType.Pose, id))
            {
                // With no vertex line, a single fixed pose can only mean the origin.
                TPose? origin = named.TrueForAll(other => other.Id == id) ? records.Space.Identity : null;
                builder.FixPose(id, vertices.Poses.ValueOf(id) ?? origin ?? throw NoValue());
            }
            else if (builder.Has(VertexType.Landmark, id))
            {
                builder.FixLandmark(id, vertices.Landmarks.ValueOf(id) ?? throw NoValue());
            }
            else if (builder.Has(VertexType.Plane, id))
            {
                builder.FixPlane(id, records.Planes.ValueOf(id) ?? throw NoValue());
            }
            else if (!HasVertexLine(id))
            {
                throw InputException.At(file.Name, line, $"FIX names vertex {id}, which no measurement mentions");
            }

            InputException NoValue() =>
                InputException.At(file.Name, line, $"FIX names vertex {id}, but no vertex line gives its value");
        }

        bool IsMeasured(VertexId id) => Enum.GetValues<VertexType>().Any(type => builder.Has(type, id));

        bool HasVertexLine(VertexId id) => vertices.Poses.ValueOf(id) is not null
            || vertices.Landmarks.ValueOf(id) is not null
            || records.Planes.ValueOf(id) is not null;
    }

    private void NoteUnmeasured<T>(VertexTable<T> table, VertexType type, string which)
        where T : struct, IEquatable<T>
    {
        var remark = $"{which}, and that get no estimate";
        foreach (var id in table.Ids)
        {
            if (!builder.Has(type, id))
            {
                remarks.Add(remark, table.LineOf(id));
            }
        }
    }

    private FactorGraph<TPose, TPoint, TEdge, TSighting> Build()
    {
        if (vertices.Landmarks.Ids.Exists(id => builder.Has(VertexType.Pose, id) && vertices.Poses.ValueOf(id) is null))
        {
            RequireNoSwappedIds(isSuspect: pose => vertices.Landmarks.ValueOf(pose) is not null);
        }

        try
        {
            return builder.Build(first => vertices.Poses.ValueOf(first) ?? records.Space.Identity);
        }
        catch (InputException e)
        {
            RequireNoSwappedIds(isSuspect: _ => true);
            throw e.Pose is { } pose && LinesOf(pose) is [_, ..] lines
                ? InputException.At(file.Name, lines.Min(), e.Message)
                : InputException.In(file.Name, e.Message);
        }
    }

    /// <summary>Swapped ids in a bearing, a range or a plane sighting would quietly make new vertices.</summary>
    private void RequireKnownTypes()
    {
        foreach (var link in records.Others.Where(other => other.Ids.Length > 1))
        {
            var id = link.Ids[0];
            var isNoPose = vertices.Landmarks.ValueOf(id) is not null || records.Planes.ValueOf(id) is not null;
            if (isNoPose && link.Row.Kind.Vertices[0] == VertexType.Pose && vertices.Poses.ValueOf(id) is null)
            {
                var cause = $"the ids look swapped: {link.Row.Tag} names its pose first, but {id} is no pose";
                throw InputException.At(file.Name, link.Line, cause);
            }

            var seen = link.Ids[1];
            if (link.Row.Kind.Vertices[1] == VertexType.Plane
                && records.Planes.ValueOf(seen) is null
                && builder.Has(VertexType.Pose, seen))
            {
                remarks.Add("sightings of a plane that has a pose's id and no VERTEX_PLANE line", link.Line);
            }
        }
    }

    private int[] LinesOf(VertexId pose) =>
    [
        .. records.Edges.Where(edge => edge.Observer == pose || edge.Target == pose).Select(edge => edge.Line),
        .. records.Sightings.Where(sighting => sighting.Observer == pose).Select(sighting => sighting.Line),
        .. records.Others.Where(other => other.Ids.Contains(pose)).Select(other => other.Line),
    ];

    private void RequireNoSwappedIds(Predicate<VertexId> isSuspect)
    {
        HashSet<VertexId> poses =
        [
            .. vertices.Poses.Ids,
            .. records.Edges.Select(edge => edge.Observer),
            .. records.Edges.Select(edge => edge.Target),
        ];
        foreach (var (line, pose, landmark, _, _) in records.Sightings)
        {
            if (!poses.Contains(pose) && poses.Contains(landmark) && isSuspect(pose))
            {
                var cause = "the ids look swapped: a sighting names its pose and then its landmark, "
                    + $"but {pose} is no pose and {landmark} is one";
                throw InputException.At(file.Name, line, cause);
            }
        }
    }
}
