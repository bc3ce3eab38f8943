using SlamBench.Grid;
using SlamBench.Solvers;

namespace SlamBench.Cli.Commands;

internal sealed class BenchCommand : GridCommand
{
    private const int TimedRuns = 10;

    private readonly Argument<string[]> datasets;
    private readonly Option<string> noise;
    private readonly Option<bool> quick;
    private readonly GraphInput input;
    private readonly StartFlag start;

    public BenchCommand()
        : base(
            "bench",
            "Run solvers on recorded graphs, as they are or with redrawn noise, and write tables, charts and a report. "
            + "Run it again to resume.",
            SolverCatalog.BenchDefault,
            "10, or 50 with --noise",
            "bench public:planar",
            "bench my-robot.g2o --noise 1,2,4",
            "bench logs/ --external-format g2o --external g2o='g2o -i 100 -solver lm_var -o {output} {input}'")
    {
        datasets = Operand<string[]>(
            "DATASET", "A graph file, a folder of them or public:NAME, each with an optional LABEL=");
        noise = Text(
            "--noise",
            "S,...",
            "Redraw every measurement around the truth, or else the optimum, at these multiples of its stated noise");
        quick = Flag("--quick", "A preset for CI: 10 runs per cell, one job");
        start = new(this);
        input = new(this);
    }

    protected override GridOptions Problems(ParseResult parsed)
    {
        var given = parsed.Numbers(noise);
        if (given is [])
        {
            throw new InputException($"{noise.Name} needs at least one level");
        }

        var levels = given ?? [];
        var isTimed = levels is [] || parsed.GetValue(quick);
        var preset = isTimed ? new GridOptions { Runs = TimedRuns, Jobs = 1 } : new GridOptions();
        return preset with
        {
            Datasets = parsed.GetRequiredValue(datasets),
            NoiseLevels = levels,
            Reading = input.Options(parsed),
            Start = start.Read(parsed, drawsNoise: levels is not []),
        };
    }
}
