using System.Globalization;
using CsCheck;

namespace SlamBench.Tests;

public class DecimalMarksTests
{
    [Fact]
    public void Reads_exactly_what_the_runtime_reads() => Property.ForAll(Gen.String[Gen.Char["0123456789012345678901234567890123456789.-"], 0, 19], 30_000, text =>
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);

        Assert.Equal(isNumber, new DecimalMarks().TryParse(text, out var value));
        Assert.True(!isNumber || BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value));
    });
}
