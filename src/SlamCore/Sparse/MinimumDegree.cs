using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace SlamBench.Sparse;

/// <summary>Fill-reducing elimination orders, from CSparse's approximate minimum degree.</summary>
internal static class MinimumDegree
{
    public static Buffer<int> Order(BlockGraph graph)
    {
        var groupOf = Workspace.Take<int>(graph.BlockCount);
        for (var block = 0; block < groupOf.Length; block++)
        {
            groupOf[block] = block;
        }

        return Order(graph, groupOf, graph.BlockCount);
    }

    /// <summary>
    /// Orders groups of blocks and keeps each group together. Where the blocks of a group have nearly the same
    /// neighbours, this gives as little fill for a fraction of the ordering time.
    /// </summary>
    public static Buffer<int> Order(BlockGraph graph, Buffer<int> groupOf, int groupCount)
    {
        var order = Workspace.Take<int>(graph.BlockCount);
        using var scope = Workspace.Open();
        var members = new Buckets<int>(groupCount);
        foreach (var group in groupOf)
        {
            members.Expect(group);
        }

        members.Allocate();
        for (var block = 0; block < groupOf.Length; block++)
        {
            members.Add(groupOf[block], block);
        }

        var groupOrder = AMD.Generate(UpperTriangle(graph.Links, groupOf, groupCount), ColumnOrdering.MinimumDegreeAtPlusA);
        var count = 0;
        foreach (var group in groupOrder.AsSpan(0, groupCount))
        {
            foreach (var block in members[group])
            {
                order[count++] = block;
            }
        }

        return order;
    }

    private static SymbolicColumnStorage UpperTriangle(Buffer<Link> links, Buffer<int> groupOf, int groupCount)
    {
        var above = new Buckets<int>(groupCount);
        foreach (var (a, b) in links)
        {
            above.Expect(Math.Max(groupOf[a], groupOf[b]));
        }

        above.Allocate();
        foreach (var (a, b) in links)
        {
            above.Add(Math.Max(groupOf[a], groupOf[b]), Math.Min(groupOf[a], groupOf[b]));
        }

        var columnStarts = new int[groupCount + 1];
        var rows = Workspace.Take<int>(links.Length + 1);
        var lastColumnOf = Workspace.Filled(groupCount, -1);
        var count = 0;
        for (var column = 0; column < groupCount; column++)
        {
            lastColumnOf[column] = column;
            foreach (var row in above[column])
            {
                rows[count] = row;
                count += lastColumnOf[row] != column ? 1 : 0;
                lastColumnOf[row] = column;
            }

            columnStarts[column + 1] = count;
        }

        return new(groupCount, groupCount, columnStarts, rows.Span[..count].ToArray(), copy: false);
    }
}
