using CsCheck;

namespace SlamBench.Tests;

public class ElementaryTests
{
    [Fact]
    public void SinCos_matches_the_system_library() => Property.ForAll(Gen.OneOf(Gen.Double[-7, 7], Gen.Double[-2e5, 2e5]), 20_000, angle =>
    {
        var (sin, cos) = Elementary.SinCos(angle);
        Assert.Equal(Math.Sin(angle), sin, 4e-16);
        Assert.Equal(Math.Cos(angle), cos, 4e-16);
    });

    [Fact]
    public void Atan2_matches_the_system_library() => Property.ForAll(Gen.Select(Gen.Double[-3, 3], Gen.Double[-3, 3]), 20_000, v =>
        Near.Equal(Math.Atan2(v.Item1, v.Item2), Elementary.Atan2(v.Item1, v.Item2), 1e-15));

    [Fact]
    public void Log_matches_the_system_library() => Property.ForAll(Gen.Double[-80, 3].Select(Math.Exp), 20_000, value =>
        Near.Equal(Math.Log(value), Elementary.Log(value), 1e-15));
}
