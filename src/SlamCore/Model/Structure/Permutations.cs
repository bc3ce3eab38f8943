using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace SlamBench.Model;

internal static class Permutations
{
    /// <summary>From the items in their new order to the new place of each item, or back.</summary>
    public static int[] Inverse(int[] order)
    {
        var rank = new int[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            rank[order[i]] = i;
        }

        return rank;
    }

    public static ImmutableArray<VertexId> Apply(List<VertexId> ids, int[] rank)
    {
        var permuted = new VertexId[ids.Count];
        for (var i = 0; i < ids.Count; i++)
        {
            permuted[rank[i]] = ids[i];
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(permuted);
    }

    /// <summary>Most files are in order already, and checking that is quicker than sorting.</summary>
    public static void SortIfNeeded<T>(this Span<T> items, Comparison<T> compare)
    {
        for (var i = 1; i < items.Length; i++)
        {
            if (compare(items[i - 1], items[i]) > 0)
            {
                items.Sort(compare);
                return;
            }
        }
    }
}
