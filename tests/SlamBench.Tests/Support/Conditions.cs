namespace SlamBench.Tests;

/// <summary>The outside datasets, in the folder that SLAMBENCH_DATA names.</summary>
internal static class OutsideData
{
    private static readonly string? Root = Environment.GetEnvironmentVariable("SLAMBENCH_DATA");

    public static string? WhyMissing => Directory.Exists(Root) ? null : "SLAMBENCH_DATA does not name the folder of outside datasets";

    public static string PathOf(string name) => Path.Combine(Root!, name);
}

public sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = OutsideData.WhyMissing;
}

public sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = OutsideData.WhyMissing;
}

public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "needs Linux";
}

public sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "needs Linux";
}

public sealed class ChartFactAttribute : FactAttribute
{
    public ChartFactAttribute() => Skip = Reports.Charts.Figure.Obstacle();
}
