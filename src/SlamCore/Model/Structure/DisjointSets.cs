namespace SlamBench.Model;

/// <summary>Union-find over 0..count−1, in the open <see cref="Workspace"/>.</summary>
internal readonly struct DisjointSets
{
    private readonly Buffer<int> parent;

    public DisjointSets(int count)
    {
        parent = Workspace.Take<int>(count);
        for (var i = 0; i < count; i++)
        {
            parent[i] = i;
        }
    }

    /// <summary>The lowest member of the item's set.</summary>
    public int Find(int item)
    {
        while (parent[item] != item)
        {
            // Path halving keeps the trees shallow.
            var grandparent = parent[parent[item]];
            parent[item] = grandparent;
            item = grandparent;
        }

        return item;
    }

    /// <summary>Returns false if the two were in one set already.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        parent[Math.Max(a, b)] = Math.Min(a, b);
        return a != b;
    }
}
