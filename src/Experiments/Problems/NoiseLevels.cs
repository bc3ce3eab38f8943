namespace SlamBench.Problems;

/// <summary>The scale factors on the paper's base noise: α for the range-bearing sensor, β for odometry.</summary>
internal readonly record struct NoiseLevels(double Sensor, double Odometry)
{
    public const double Lowest = 1e-6, Highest = 1e3;

    private const double Metres = 0.05, Radians = 0.6 * Angle.Degree;

    public (double Range, double Bearing) SensorSigmas => (Sensor * Metres, Sensor * Radians);

    public (double Position, double Heading) OdometrySigmas => (Odometry * Metres, Odometry * Radians);

    public static void RequireValid(string what, double level)
    {
        if (level is not (>= Lowest and <= Highest))
        {
            throw new InputException(
                Invariant($"the {what} level {level} is not between {Lowest:0.######} and {Highest}"));
        }
    }
}
