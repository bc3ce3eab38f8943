using System.Collections.Immutable;

namespace SlamBench.Model;

/// <summary>
/// A measurement that is neither a pose edge nor a sighting. It is only numbers; its kind knows their meaning.
/// </summary>
internal sealed class Measurement : IEquatable<Measurement>
{
    public Measurement(
        MeasurementKind kind,
        ImmutableArray<Vertex> vertices,
        ImmutableArray<double> values,
        SymmetricMatrix information)
    {
        Kind = kind;
        Vertices = vertices;
        Values = values;
        Information = information;
        Weight = kind.WeightOf(this);
    }

    public MeasurementKind Kind { get; }

    /// <summary>One or two, of the types that its kind names.</summary>
    public ImmutableArray<Vertex> Vertices { get; }

    /// <summary>In the order of its kind's fields.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>As a file states it.</summary>
    public SymmetricMatrix Information { get; }

    /// <summary>The same on the axes of the error that its kind evaluates.</summary>
    public SymmetricMatrix Weight { get; }

    /// <summary>The index of its first vertex.</summary>
    public int First => Vertices[0].Index;

    /// <summary>By kind, then by vertices, and then by numbers.</summary>
    public static int Compare(Measurement a, Measurement b)
    {
        var order = a.Kind.Place - b.Kind.Place;
        for (var i = 0; order == 0 && i < a.Vertices.Length; i++)
        {
            order = a.Vertices[i].Index - b.Vertices[i].Index;
        }

        order = order != 0 ? order : a.Values.AsSpan().SequenceCompareTo(b.Values.AsSpan());
        return order != 0 ? order : a.Information.CompareTo(b.Information);
    }

    public Measurement On(Func<Vertex, Vertex> renumber) =>
        new(Kind, [.. Vertices.Select(renumber)], Values, Information);

    public Measurement With(SymmetricMatrix information) => new(Kind, Vertices, Values, information);

    public bool Equals(Measurement? other) => other?.Kind == Kind && Compare(this, other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Measurement);

    public override int GetHashCode() => HashCode.Combine(Kind, Vertices[0], Values[0]);
}
