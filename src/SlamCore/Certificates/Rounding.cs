namespace SlamBench.Certificates;

/// <summary>
/// What the rounding of each measurement's own quantities can cost the bound. See docs/certificate.md, "Rounding".
/// </summary>
internal struct Rounding
{
    /// <summary>The relative error of one operation on doubles.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>The same for a <see cref="DoubleDouble"/>, with a factor of 64 to spare.</summary>
    public const double PreciseUnit = 1.0 / (1L << 50) / (1L << 50);

    /// <summary>More roundings than any of those quantities goes through.</summary>
    private const double Depth = 128;

    /// <summary>θ: the share of chi2 that is given up, so that errors may be off by their rounding.</summary>
    private const double Share = 1e-7;

    private double ofErrors, ofCosts, ofPulls;

    /// <summary>Counts the translation or the rotation of one measurement.</summary>
    /// <param name="trace">Of its information.</param>
    /// <param name="size">The sum of the lengths or angles that its error is computed from.</param>
    /// <param name="squaredError">Of its error.</param>
    /// <param name="moment">The length of its pull, times one more than its lever.</param>
    public void Add(double trace, double size, double squaredError, double moment)
    {
        ofErrors += trace * size * size;
        ofCosts += trace * squaredError;
        ofPulls += moment;
    }

    /// <summary>What is left of a bound once all that is allowed for.</summary>
    /// <param name="bound">As computed.</param>
    /// <param name="mostTerms">The most measurements at one vertex.</param>
    public readonly double Secure(double bound, int mostTerms)
    {
        const double Error = Depth * Unit;
        return (1 - 2 * Share) * bound - 2 * Error * Error / Share * ofErrors - Error * (ofCosts + mostTerms * ofPulls);
    }
}
