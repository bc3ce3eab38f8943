using System.Diagnostics;
using System.Text;
using SlamBench.Contestants;
using SlamBench.Reports.Charts;

namespace SlamBench.Tests;

/// <summary>What other systems and processors rely on, as far as it can be tried on any.</summary>
public class PlatformTests : Scratch
{
    [LinuxFact]
    public void A_named_pipe_is_known_without_the_calls_of_Linux()
    {
        Process.Start("mkfifo", [PathOf("pipe")]).WaitForExit();
        File.CreateSymbolicLink(PathOf("link"), PathOf("pipe"));
        Write("file", "");

        string[] names = ["pipe", "link", "file", ".", "none"];

        Assert.Equal(["pipe", "link"], names.Where(name => SpecialFiles.Include(PathOf(name))));
    }

    [Theory]
    [InlineData(@"\\.\pipe\out", true)]
    [InlineData(@"\\.\NUL", true)]
    [InlineData(@"\\robot\PIPE\out", true)]
    [InlineData(@"\\robot\share\pipe\out", false)]
    [InlineData(@"C:\pipe\out", false)]
    public void Windows_pipes_and_devices_are_known_by_name(string path, bool isSpecial) =>
        Assert.Equal(isSpecial, SpecialFiles.HaveWindowsName(path));

    [Theory]
    [InlineData(-1073741510, true)]
    [InlineData(130, true)]
    [InlineData(-1073741819, false)]
    public void Control_C_is_told_from_a_crash(int exitCode, bool isInterruption) =>
        Assert.Equal(isInterruption, ChildProcess.IsInterruption(exitCode));

    [ChartFact]
    public void Charts_use_the_font_that_ships_with_them()
    {
        var panel = new Panel("β", "x", "y");

        var svg = Encoding.UTF8.GetString(new Figure("name", "caption", [panel], []).ToSvg());

        Assert.Same(ChartFont.Typeface, ScottPlot.Fonts.GetTypeface(panel.Plot.Axes.Left.Label.FontName, false, false));
        Assert.Contains("font-family=\"DejaVu Sans, Verdana, sans-serif\"", svg);
    }

    [Fact]
    public void Matrices_in_halves_give_what_their_entries_do() => Property.ForSeeds(20, random =>
    {
        Point3 Any() => Worlds3.Draw(random, 1);
        var (a, b, v) = (new Matrix3(Any(), Any(), Any()), new Matrix3(Any(), Any(), Any()), Any());
        Point3 Times(Point3 row) => row.X * b.X + row.Y * b.Y + row.Z * b.Z;
        Point3[] columns = [new(a.X.X, a.Y.X, a.Z.X), new(a.X.Y, a.Y.Y, a.Z.Y), new(a.X.Z, a.Y.Z, a.Z.Z)];

        Assert.Equal(columns, RowsOf(Matrix3Halves.Transposed(a)));
        Assert.Equal(RowsOf(a).Select(Times), RowsOf(Matrix3Halves.Product(a, b)));
        Assert.Equal(Times(v), Matrix3Halves.Product(v, b));
        Assert.Equal(columns.Select(v.Cross), RowsOf(Matrix3Halves.CrossedBy(a, v).Transposed));
    });

    private static Point3[] RowsOf(Matrix3 matrix) => [matrix.X, matrix.Y, matrix.Z];
}
