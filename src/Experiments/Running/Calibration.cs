using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SlamBench.Running;

/// <summary>
/// A fixed piece of work, under a millisecond, that measures how fast this thread is running now. Like a solver it
/// mixes short chains of arithmetic with scattered access to a few megabytes, but it shares no code with one, so a
/// slower solver cannot hide behind it. Stored baselines are in units of it: it must never change.
/// </summary>
internal sealed class Calibration
{
    private const int IndependentTerms = 1 << 17, ChainedTerms = 1 << 14;
    private const int TableMask = (1 << 18) - 1, Neighbourhood = 255;

    private readonly double[] table = new double[TableMask + 3];

    public double Measure()
    {
        // Untimed, because it finds the cache as the last solver left it.
        Array.Fill(table, 0.5);
        var start = Stopwatch.GetTimestamp();
        Work(table);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// The first loop is bound by throughput, which a busy neighbour on the core takes away, and the second by latency,
    /// which it does not. A solver is partly both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Work(double[] table)
    {
        for (var term = 0; term < IndependentTerms; term++)
        {
            Term(table, term, 0.75);
        }

        var carry = 0.75;
        for (var term = 0; term < ChainedTerms; term++)
        {
            carry = Term(table, term, carry);
        }
    }

    /// <summary>Long and without branches, so that where the code lands in memory hardly matters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Term(double[] table, int term, double carry)
    {
        var hash = (uint)term * 2654435761;
        var from = (4 * term + (int)(hash >> 24)) & TableMask;
        var to = (4 * term + TableMask / 2 + (int)(hash >> 16 & Neighbourhood)) & TableMask;
        double x = table[from] + 1, y = table[from + 1] - carry, z = table[from + 2];
        double xx = x * x + z * z, xy = x * y - z, yy = y * y + x + 1, scale = 0.5 / (xx + yy);
        table[to] = 0.5 * table[to] + scale * xx;
        table[to + 1] = 0.5 * table[to + 1] + scale * xy * xy;
        table[to + 2] = 0.5 * table[to + 2] + scale * yy;
        return 0.5 + scale;
    }
}
