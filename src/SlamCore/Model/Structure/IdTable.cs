using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>Gives each id an index, in order of first mention.</summary>
internal sealed class IdTable
{
    private readonly Dictionary<VertexId, int> indices = [];

    public List<VertexId> Ids { get; } = [];

    public int Count => Ids.Count;

    /// <summary>For each wanted id, the value that goes with it in <paramref name="ids"/>, or null.</summary>
    public static T?[] LookUp<T>(IEnumerable<VertexId> wanted, IEnumerable<VertexId> ids, IReadOnlyList<T> values)
        where T : struct
    {
        var table = new IdTable();
        foreach (var id in ids)
        {
            table.Intern(id);
        }

        return [.. wanted.Select(id => table.TryFind(id, out var index) ? values[index] : (T?)null)];
    }

    /// <summary>For each of our indices, that of the same id in another order of the same ids.</summary>
    public int[] IndicesIn(IReadOnlyList<VertexId> reordered)
    {
        var places = new int[Count];
        for (var place = 0; place < places.Length; place++)
        {
            places[indices[reordered[place]]] = place;
        }

        return places;
    }

    public int Intern(VertexId id)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(indices, id, out var known);
        if (!known)
        {
            index = Ids.Count;
            Ids.Add(id);
        }

        return index;
    }

    public bool TryFind(VertexId id, out int index) => indices.TryGetValue(id, out index);
}
