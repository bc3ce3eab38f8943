namespace SlamBench.Tests;

/// <summary>Made-up pose graphs with no vertices and no truth.</summary>
internal static class Graphs
{
    public static string Blocks => PathOf("blocks.g2o");

    public static string Ramp => PathOf("ramp.g2o");

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "fixtures", "graphs", name);
}
