namespace SlamBench.Formats;

/// <summary>Bounds far above real use, so that a wrong or hostile file is refused before it fills the memory.</summary>
internal static class InputLimits
{
    public const int LineCharacters = 1 << 20;

    /// <summary>A simulated route of 200,000 poses takes about 1.4 million lines.</summary>
    public const int Lines = 5_000_000;

    /// <summary>Of a graph file, after unpacking.</summary>
    public const long GraphCharacters = 1 << 30;

    /// <summary>Of a map, a manifest, a gate configuration or a CSV file.</summary>
    public const int DocumentCharacters = 1 << 28;

    /// <summary>Of any number in a graph file. Products of a few such numbers stay finite.</summary>
    public const double Magnitude = 1e50;
}
