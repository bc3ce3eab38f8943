using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SlamBench.Grid;

/// <summary>
/// A fixed piece of work, about two milliseconds, that measures how fast this thread is running now. Like a solver
/// it mixes floating-point arithmetic with a few megabytes of memory traffic, but it shares no code with one, so a
/// slower solver cannot hide behind it. Stored baselines are in units of it: it must never change.
/// </summary>
internal sealed class Calibration
{
    private const int Size = 10_000, Band = 16;

    private readonly double[] matrix = new double[Size * Band], factor = new double[Size * Band];

    public Calibration()
    {
        for (var i = 0; i < matrix.Length; i++)
        {
            // The first rows stand for ones that are factorised already.
            matrix[i] = i % Band == Band - 1 && i >= Band * Band ? 2 * Band : 0.2 / (1 + i % 7);
        }

        Measure();
    }

    public double Measure()
    {
        var start = Stopwatch.GetTimestamp();
        FactorizeBanded(matrix, factor);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Banded Cholesky. Row i holds columns i − Band + 1 to i, and the diagonal is kept as its reciprocal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorizeBanded(double[] matrix, double[] factor)
    {
        Array.Copy(matrix, factor, matrix.Length);
        for (var i = Band; i < Size; i++)
        {
            var row = factor.AsSpan(i * Band, Band);
            for (var j = 0; j < Band; j++)
            {
                var other = factor.AsSpan((i - Band + 2 + j) * Band - 1 - j, j + 1);
                var sum = row[j];
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * other[k];
                }

                row[j] = j < Band - 1 ? sum * other[j] : 1 / Math.Sqrt(sum);
            }
        }
    }
}
