using System.Numerics;

namespace SlamBench.Problems;

/// <summary>A 64-bit digest of a sequence of values, by the SplitMix64 finaliser.</summary>
internal readonly record struct StreamKey(ulong Value)
{
    public static StreamKey OfRun(long seed, string label, NoiseLevels levels, int run) =>
        new StreamKey().With(seed).With(label).With(levels.Sensor).With(levels.Odometry).With(run);

    public StreamKey With(long part)
    {
        var z = (Value ^ (ulong)part) + 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return new(z ^ (z >> 31));
    }

    /// <summary>Adding zero takes the sign off a zero, so that both give one key.</summary>
    public StreamKey With(double part) => With(BitConverter.DoubleToInt64Bits(part + 0.0));

    public StreamKey With(string part) =>
        part.Aggregate(With(part.Length), (key, character) => key.With(character));
}

/// <summary>
/// Blackman and Vigna's xoshiro256**, with Marsaglia's polar method for normal deviates. Stored baselines depend on
/// every bit of it, so it is ours and not the runtime's, and it must never change.
/// </summary>
internal sealed class NoiseStream(StreamKey key)
{
    private ulong s0 = key.With(0).Value, s1 = key.With(1).Value, s2 = key.With(2).Value, s3 = key.With(3).Value;
    private double? spare;

    /// <summary>Uniform in [−1, 1).</summary>
    public double Symmetric() => (Next() >> 11) * (2.0 / (1UL << 53)) - 1;

    /// <summary>Uniform in 0 to count − 1.</summary>
    public int Below(int count) => (int)Math.BigMul(Next(), (ulong)count, out _);

    public double Normal()
    {
        if (spare is { } kept)
        {
            spare = null;
            return kept;
        }

        Point2 point;
        do
        {
            point = new(Symmetric(), Symmetric());
        }
        while (point.LengthSquared is >= 1 or 0);

        var scale = Math.Sqrt(-2 * Elementary.Log(point.LengthSquared) / point.LengthSquared);
        spare = scale * point.Y;
        return scale * point.X;
    }

    private ulong Next()
    {
        var result = BitOperations.RotateLeft(s1 * 5, 7) * 9;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
