using System.Runtime.CompilerServices;

namespace SlamBench.Sparse;

/// <summary>Arithmetic on the dense vectors of a linear system.</summary>
internal static class Vectors
{
    public static double Dot(this Buffer<double> a, Buffer<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += scale × source.</summary>
    public static void AddScaled(this Buffer<double> target, double scale, Buffer<double> source)
    {
        for (var i = 0; i < target.Length; i++)
        {
            target[i] += scale * source[i];
        }
    }

    public static void Scale(this Buffer<double> target, double scale)
    {
        foreach (ref var value in target)
        {
            value *= scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point2 PointAt(this Buffer<double> vector, int offset) => new(vector[offset], vector[offset + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddAt(this Buffer<double> vector, int offset, Point2 values)
    {
        vector[offset] += values.X;
        vector[offset + 1] += values.Y;
    }
}
