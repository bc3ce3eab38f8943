using System.Text.Json.Nodes;
using SlamBench.Results;

namespace SlamBench.Tests;

public class OutlierCommandTests : ToolRunner
{
    private readonly string clean = Worlds3.Text(Loops.Planar(new(1)));

    [Fact]
    public void Solve_points_to_robust_which_lists_the_false_line()
    {
        Write("one.g2o", "# a front end's log\nEDGE_SE2 10 100 0 0 0 100 0 0 100 0 400\n" + clean);

        Assert.Contains("--solver robust", Run(0, "solve one.g2o").Errors);
        var (output, errors) = Run(0, "solve one.g2o --solver robust --rejected false.csv --json");

        Assert.Equal((1, ""), (JsonNode.Parse(output)!["rejected"]!.GetValue<int>(), errors));
        Assert.StartsWith("2,closure,10,100,", Assert.Single(File.ReadAllLines(PathOf("false.csv")).Skip(1)));
        Assert.Contains("needs --solver robust", Run(2, "solve one.g2o --rejected other.csv").Errors);
        Run(2, "solve one.g2o --solver robust --rejected one.g2o");
    }

    [LinuxFact]
    public void A_program_is_scored_on_the_lines_that_it_names()
    {
        Write("laps.g2o", clean);
        Write("honest.sh", $$"""
            dotnet '{{Tool}}' solve "$1" --solver robust --out "$2" --rejected "$2.csv" >/dev/null
            echo "{\"rejected\": [$(tail -n +"$3" "$2.csv" | cut -d, -f1 | paste -sd,)]}"
            """);
        const string Solvers = "--solvers auto --external-format g2o --external 'old=sh honest.sh {input} {output} 2' --external 'new=sh honest.sh {input} {output} 9'";
        Run(0, $"bench laps.g2o --outliers 0,0.3 --outlier-kind consistent --runs 1 {Solvers} --no-charts --out r");
        var results = ResultSet.Load(PathOf("r"));
        var (plain, old) = (results.Records.Single(run => run is { Solver: "auto", Outliers: > 0 }), results.Records.Single(run => run is { Solver: "old", Outliers: > 0 }));

        Assert.Equal((null, 1, 1), (plain.Recall, old.Precision, old.Recall));
        Assert.Contains("recall", Run(1, "gate r --pair old,new").Output.Split('\n').Single(line => line.Contains("became", StringComparison.Ordinal) && line.Contains("FAIL", StringComparison.Ordinal)));
        Assert.Contains("not between 0 and 0.9", Run(2, "bench laps.g2o --outliers 10 --out other").Errors);
    }
}
