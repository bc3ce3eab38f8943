using SlamBench.Grid;
using SlamBench.Solvers;

namespace SlamBench.Cli.Commands;

internal sealed class ReproduceCommand : GridCommand
{
    private readonly Option<string> maps, sensor, odometry;
    private readonly Option<bool> quick;

    public ReproduceCommand()
        : base(
            "reproduce",
            "Run a grid of simulations and write its tables, charts and report. The default is the paper's 1600 runs. "
            + "Run it again to resume.",
            SolverCatalog.GridDefault,
            "50",
            "reproduce",
            "reproduce --maps paper --out paper",
            "reproduce --maps hills:M1,hills:M2 --out 3d",
            "reproduce --quick --solvers rfm-refined --external mine='./my_solver {input} {output}' --out candidate")
    {
        maps = Text(
            "--maps",
            "MAP,...",
            "M1, M2, lattice:POSES, laps:POSES or a JSON or MATLAB file, each with an optional LABEL=; "
            + "paper downloads the authors' two; hills:MAP is a map in 3D [default: M1,M2]");
        sensor = Text("--sensor", "A,...", "Sensor noise levels, as 1,2.5 or 1-4 [default: 1-4]", "--alpha");
        odometry = Text("--odometry", "B,...", "Odometry noise levels [default: 1-4]", "--beta");
        quick = Flag("--quick", "A preset for CI: levels 1 and 4, 10 runs per cell, one job");
    }

    protected override GridOptions Problems(ParseResult parsed)
    {
        var preset = parsed.GetValue(quick) ? GridOptions.Quick : new();
        return preset with
        {
            Maps = parsed.List(maps) ?? preset.Maps,
            SensorLevels = parsed.Numbers(sensor) ?? preset.SensorLevels,
            OdometryLevels = parsed.Numbers(odometry) ?? preset.OdometryLevels,
        };
    }
}
