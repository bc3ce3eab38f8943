using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace SlamBench.Sparse;

/// <summary>Fill-reducing elimination orders, from CSparse's approximate minimum degree.</summary>
internal static class MinimumDegree
{
    /// <summary>The nodes 0..count−1 in the order of elimination. Links may repeat, or join a node to itself.</summary>
    public static Buffer<int> Order(Buffer<Link> links, int count) =>
        Workspace.Copy<int>(AMD.Generate(UpperTriangle(links, count), ColumnOrdering.MinimumDegreeAtPlusA).AsSpan(0, count));

    private static SymbolicColumnStorage UpperTriangle(Buffer<Link> links, int size)
    {
        using var scope = Workspace.Open();
        var above = new Buckets<int>(size);
        foreach (var (a, b) in links)
        {
            above.Expect(Math.Max(a, b));
        }

        above.Allocate();
        foreach (var (a, b) in links)
        {
            above.Add(Math.Max(a, b), Math.Min(a, b));
        }

        var columnStarts = new int[size + 1];
        var rows = Workspace.Take<int>(links.Length + 1);
        var lastColumnOf = Workspace.Filled(size, -1);
        var count = 0;
        for (var column = 0; column < size; column++)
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

        return new(size, size, columnStarts, rows.Span[..count].ToArray(), copy: false);
    }
}
