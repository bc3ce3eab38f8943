namespace SlamBench.Model;

/// <summary>The noise of one measurement in one run. Stored baselines rest on the order of its draws.</summary>
/// <param name="deviations">One standard deviation along each axis of the stated noise.</param>
/// <param name="level">The multiple of that noise which is drawn.</param>
/// <param name="normal">Standard normal deviates.</param>
internal readonly struct NoiseDraw(Lazy<List<double[]>> deviations, double level, Func<double> normal)
{
    public double Level => level;

    /// <summary>The factor on the stated information that describes this noise.</summary>
    public double Weight => 1 / (level * level);

    /// <summary>A draw of the error, which is zero on any axis that has no information.</summary>
    public double[] Error(int size)
    {
        var error = new double[size];
        foreach (var axis in deviations.Value)
        {
            var draw = level * normal();
            for (var i = 0; i < size; i++)
            {
                error[i] += draw * axis[i];
            }
        }

        return error;
    }

    /// <summary>A draw for a measurement that states its deviations one by one.</summary>
    public double Normal() => normal();
}
