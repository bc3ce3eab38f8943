using System.Runtime.InteropServices;

namespace SlamBench.Model;

/// <summary>Gives each id an index, in order of first mention.</summary>
internal sealed class IdTable
{
    private readonly Dictionary<VertexId, int> indices = [];

    public List<VertexId> Ids { get; } = [];

    public int Count => Ids.Count;

    public static IdTable Of(IEnumerable<VertexId> ids)
    {
        var table = new IdTable();
        foreach (var id in ids)
        {
            table.Intern(id);
        }

        return table;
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
