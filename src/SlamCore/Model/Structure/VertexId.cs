using System.Globalization;

namespace SlamBench.Model;

/// <summary>
/// The user's number for a pose or a landmark: any 64-bit integer, signed or not.
/// Poses and landmarks are numbered separately, so one of each may share an id.
/// </summary>
public readonly record struct VertexId
{
    private readonly bool isNegative;
    private readonly ulong bits;

    private VertexId(bool isNegative, ulong bits) => (this.isNegative, this.bits) = (isNegative, bits);

    /// <summary>An id from a 32-bit integer.</summary>
    public static implicit operator VertexId(int id) => (long)id;

    /// <summary>An id from a signed 64-bit integer.</summary>
    public static implicit operator VertexId(long id) => new(id < 0, unchecked((ulong)id));

    /// <summary>An id from an unsigned 64-bit integer.</summary>
    public static implicit operator VertexId(ulong id) => new(false, id);

    /// <summary>The id in decimal digits.</summary>
    public override string ToString() => isNegative
        ? unchecked((long)bits).ToString(CultureInfo.InvariantCulture)
        : bits.ToString(CultureInfo.InvariantCulture);

    internal static IComparer<VertexId> Order => Comparer<VertexId>.Create(Compare);

    /// <summary>The id as a number, rounded if it is very large.</summary>
    internal double Number => isNegative ? unchecked((long)bits) : (double)bits;

    internal static int Compare(VertexId a, VertexId b)
    {
        if (a.isNegative != b.isNegative)
        {
            return a.isNegative ? -1 : 1;
        }

        return a.bits.CompareTo(b.bits);
    }
}
