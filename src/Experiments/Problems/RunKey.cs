namespace SlamBench.Problems;

/// <summary>A map or a dataset at a pair of noise levels. Levels of zero mean that no noise is drawn.</summary>
internal readonly record struct Cell(string Map, NoiseLevels Levels)
{
    /// <summary>Whether one level scales all the noise, as on a recorded graph.</summary>
    public bool HasOneLevel { get; init; }

    /// <summary>The share of its closures and sightings that are false.</summary>
    public double Outliers { get; init; }

    public static Cell AtNoise(string label, double level) => new(label, new(level, level)) { HasOneLevel = true };

    public override string ToString() =>
        Outliers > 0 ? Invariant($"{WithoutOutliers()}, outliers {Outliers}") : WithoutOutliers();

    private string WithoutOutliers()
    {
        if (!HasOneLevel)
        {
            return Invariant($"{Map}, sensor {Levels.Sensor}, odometry {Levels.Odometry}");
        }

        return Levels.Sensor > 0 ? Invariant($"{Map}, noise {Levels.Sensor}") : Map;
    }
}

/// <summary>One dataset of a grid.</summary>
internal readonly record struct RunKey(Cell Cell, int Run)
{
    public override string ToString() => Invariant($"{Cell}, run {Run}");
}
