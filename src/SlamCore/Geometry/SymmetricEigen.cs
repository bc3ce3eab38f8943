namespace SlamBench.Geometry;

/// <summary>Eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations.</summary>
internal static class SymmetricEigen
{
    private const int MostSweeps = 40;

    /// <summary>An entry that is this small beside its two diagonal entries counts as zero.</summary>
    private const double Negligible = 1e-17;

    /// <summary>
    /// Turns the row-major matrix into a diagonal of eigenvalues, and writes the eigenvectors as the rows of
    /// <paramref name="vectors"/>.
    /// </summary>
    public static void Decompose(Span<double> matrix, Span<double> vectors, int size)
    {
        vectors[..(size * size)].Clear();
        for (var i = 0; i < size; i++)
        {
            vectors[i * size + i] = 1;
        }

        var turned = true;
        for (var sweep = 0; turned && sweep < MostSweeps; sweep++)
        {
            turned = false;
            for (var p = 0; p < size; p++)
            {
                for (var q = p + 1; q < size; q++)
                {
                    turned |= Annihilate(matrix, vectors, size, p, q);
                }
            }
        }
    }

    private static bool Annihilate(Span<double> a, Span<double> vectors, int size, int p, int q)
    {
        double pp = a[p * size + p], qq = a[q * size + q], pq = a[p * size + q];
        if (!(Math.Abs(pq) > Negligible * Math.Sqrt(Math.Abs(pp * qq))))
        {
            return false;
        }

        var cotangent = (qq - pp) / (2 * pq);
        var tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + double.Hypot(cotangent, 1));
        var cos = 1 / Math.Sqrt(tangent * tangent + 1);
        var turn = new Rotation2(cos, tangent * cos);
        for (var k = 0; k < size; k++)
        {
            (a[k * size + p], a[k * size + q]) = turn * new Point2(a[k * size + p], a[k * size + q]);
        }

        for (var k = 0; k < size; k++)
        {
            int inRowP = p * size + k, inRowQ = q * size + k;
            (a[inRowP], a[inRowQ]) = turn * new Point2(a[inRowP], a[inRowQ]);
            (vectors[inRowP], vectors[inRowQ]) = turn * new Point2(vectors[inRowP], vectors[inRowQ]);
        }

        a[p * size + q] = a[q * size + p] = 0;
        return true;
    }
}
