using System.Globalization;

namespace SlamBench.Model;

/// <summary>
/// The user's number for a pose or a landmark: any 64-bit integer, signed or not.
/// Poses and landmarks are numbered separately, so one of each may share an id.
/// A name such as A12 is the number that GTSAM gives it: the letter's code in the top byte, above the index.
/// </summary>
public readonly record struct VertexId
{
    private const int IndexBits = 56;

    private readonly bool isNegative;

    /// <summary>It only decides how the id is shown.</summary>
    private readonly bool isNamed;
    private readonly ulong bits;

    private VertexId(bool isNegative, ulong bits, bool isNamed = false) =>
        (this.isNegative, this.bits, this.isNamed) = (isNegative, bits, isNamed);

    /// <summary>An id from a 32-bit integer.</summary>
    public static implicit operator VertexId(int id) => (long)id;

    /// <summary>An id from a signed 64-bit integer.</summary>
    public static implicit operator VertexId(long id) => new(id < 0, unchecked((ulong)id));

    /// <summary>An id from an unsigned 64-bit integer.</summary>
    public static implicit operator VertexId(ulong id) => new(false, id);

    /// <summary>An id from a letter and an index, such as A and 12.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// It is no ASCII letter, or the index needs over 56 bits.
    /// </exception>
    public static VertexId Named(char letter, long index)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(char.IsAsciiLetter(letter), true, nameof(letter));
        ArgumentOutOfRangeException.ThrowIfNotEqual(index >> IndexBits, 0, nameof(index));
        return new(false, ((ulong)letter << IndexBits) | (ulong)index, isNamed: true);
    }

    /// <summary>The id's name if it was given as one, and otherwise its decimal digits.</summary>
    public override string ToString() => isNamed ? Name! : Digits;

    /// <summary>Whether the two are the same number, named or not.</summary>
    public bool Equals(VertexId other) => bits == other.bits && isNegative == other.isNegative;

    /// <inheritdoc/>
    public override int GetHashCode() => (int)bits ^ ((int)(bits >> 32) * 1_000_003);

    internal string Digits => isNegative
        ? unchecked((long)bits).ToString(CultureInfo.InvariantCulture)
        : bits.ToString(CultureInfo.InvariantCulture);

    /// <summary>Null unless its top byte is a letter.</summary>
    internal string? Name => !isNegative && (char)(bits >> IndexBits) is var letter && char.IsAsciiLetter(letter)
        ? letter + (bits & ((1UL << IndexBits) - 1)).ToString(CultureInfo.InvariantCulture)
        : null;

    internal Int128 Exact => isNegative ? unchecked((long)bits) : (Int128)bits;

    /// <summary>Reads a letter and an index with no leading zero.</summary>
    internal static bool TryParseName(ReadOnlySpan<char> text, out VertexId id)
    {
        var isName = text is [_, '0'] or [_, >= '1' and <= '9', ..] && char.IsAsciiLetter(text[0]);
        var index = isName && long.TryParse(text[1..], NumberStyles.None, CultureInfo.InvariantCulture, out var parsed)
            ? parsed
            : -1;
        id = index >> IndexBits == 0 ? Named(text[0], index) : default;
        return id.isNamed;
    }

    /// <summary>Itself as a name, or else its number after the letter; null if that does not fit.</summary>
    internal VertexId? WithName(char letter) => Name is not null
        ? new(false, bits, isNamed: true)
        : bits >> IndexBits == 0 ? Named(letter, (long)bits) : (VertexId?)null;

    /// <summary>The ids from 0 upwards that are not taken.</summary>
    internal static IEnumerable<VertexId> Besides(IEnumerable<VertexId> taken) =>
        Enumerable.Range(0, int.MaxValue).Select(id => (VertexId)id).Except(taken);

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
