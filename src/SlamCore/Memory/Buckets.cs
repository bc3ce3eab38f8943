using System.Runtime.CompilerServices;

namespace SlamBench.Memory;

/// <summary>
/// Lists of items under small integer keys, in one buffer. Call <see cref="Expect"/> once per item, then
/// <see cref="Allocate"/>, then <see cref="Add"/> the same items; each list keeps the order of adding.
/// </summary>
internal struct Buckets<T>(int keyCount)
    where T : unmanaged
{
    // Counts sit two places up and cursors one place up, so that filling leaves plain start offsets behind.
    private readonly Buffer<int> starts = Workspace.Zeroed<int>(keyCount + 2);
    private Buffer<T> items;

    public readonly Buffer<T> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => items.Slice(starts[key], starts[key + 1] - starts[key]);
    }

    public readonly void Expect(int key) => starts[key + 2]++;

    public void Allocate()
    {
        for (var i = 2; i < starts.Length; i++)
        {
            starts[i] += starts[i - 1];
        }

        items = Workspace.Take<T>(starts[starts.Length - 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(int key, in T item) => items[starts[key + 1]++] = item;
}
