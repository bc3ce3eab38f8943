using CsCheck;

namespace SlamBench.Tests;

internal static class Property
{
    /// <summary>Checks a property on the same cases every time. CsCheck's own Sample seeds only its first case.</summary>
    public static void ForAll<T>(Gen<T> generator, int cases, Action<T> check)
    {
        for (var i = 1u; i <= cases; i++)
        {
            var value = generator.Generate(new PCG(i, 0x5EED), null, out _);
            try
            {
                check(value);
            }
            catch (Exception e)
            {
                throw new InvalidOperationException(Invariant($"case {i} failed: {Check.Print(value)}"), e);
            }
        }
    }

    public static void ForSeeds(int cases, Action<Random> check) => ForAll(Gen.Int[0, int.MaxValue], cases, seed => check(new Random(seed)));
}
