using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using SlamBench.Grid;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public partial class LayoutTests
{
    private static readonly string[] Folders = ["Files", "Problems", "Contestants", "Scoring", "Results", "Running", "Statistics", "Gates", "Reports"];

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        var root = Path.Combine(ThisFolder(), "..", "..", "src", "Experiments");
        var sources = Folders.Select(folder => Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories)).ToArray();

        Assert.Equal(Folders.Order(), Directory.GetDirectories(root).Select(Path.GetFileName).Except(["bin", "obj"]).Order());
        for (var at = 0; at < Folders.Length; at++)
        {
            // Public types keep their old namespace whatever folder they are in, so they are looked for by name.
            var later = Folders[(at + 1)..].Select(folder => $@"SlamBench\.{folder}\b|(?<![\w.]){folder}\.[A-Z]\w+\.")
                .Concat(sources[(at + 1)..].SelectMany(files => files).SelectMany(PublicTypes).Append(nameof(Benchmark)).Select(type => $@"\b{type}\b"));
            Assert.All(sources[at], file => Assert.DoesNotMatch(string.Join('|', later), File.ReadAllText(file)));
        }
    }

    [Fact]
    public void The_solvers_need_no_chart_or_csv_package_and_are_still_found_where_they_were()
    {
        Assert.Equal(["CSparse"], Needs(typeof(SolverCatalog).Assembly).Where(name => !name.StartsWith("SlamBench.", StringComparison.Ordinal)).Distinct());
        Assert.Equal(typeof(SolverCatalog), Type.GetType("SlamBench.Solvers.SolverCatalog, SlamBench.Experiments"));

        static IEnumerable<string> Needs(Assembly assembly) => assembly.GetReferencedAssemblies()
            .Where(name => name.Name!.Split('.')[0] is not ("System" or "netstandard"))
            .SelectMany(name => Needs(Assembly.Load(name)).Append(name.Name!));
    }

    [Theory]
    [InlineData("SlamBench.RfmSlam", "SlamBench.Solvers")]
    [InlineData("SlamBench.LmGraphSlam", "SlamBench.Solvers")]
    [InlineData("SlamBench.Experiments", "slambench")]
    public void Only_the_layer_above_sees_the_inside(string assembly, string above)
    {
        var friends = Assembly.Load(assembly).GetCustomAttributes<InternalsVisibleToAttribute>();

        Assert.Equal([above], friends.Select(friend => friend.AssemblyName).Except(["SlamBench.Tests", "SlamBench.Benchmarks"]));
    }

    [Fact]
    public void The_core_finds_nothing_by_reflection_and_the_settings_that_it_holds_are_still_found_where_they_were()
    {
        var core = Path.Combine(ThisFolder(), "..", "..", "src", "SlamCore");

        Assert.All(
            Directory.GetFiles(core, "*.cs", SearchOption.AllDirectories),
            file => Assert.DoesNotMatch(@"Type\.GetType|Activator\.", File.ReadAllText(file)));
        Assert.Equal(typeof(LmGraphSlam.LmOptions), Type.GetType("SlamBench.LmGraphSlam.LmOptions, SlamBench.LmGraphSlam"));
    }

    private static string ThisFolder([CallerFilePath] string file = "") => Path.GetDirectoryName(file)!;

    private static IEnumerable<string> PublicTypes(string file) => PublicType().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"^public [a-z ]+ ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex PublicType();
}
