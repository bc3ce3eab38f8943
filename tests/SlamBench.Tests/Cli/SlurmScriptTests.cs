using System.Diagnostics;
using SlamBench.Results;

namespace SlamBench.Tests;

public class SlurmScriptTests : Scratch
{
    /// <summary>Runs each task at once, with no environment but Slurm's own, as SBATCH_EXPORT=NONE does.</summary>
    private const string Sbatch = """
        #!/bin/bash
        last=1
        while [[ $1 == --* ]]; do [[ $1 != --array=* ]] || last=${1#*=1-}; shift; done
        for task in $(seq "$last"); do env -i SLURM_ARRAY_TASK_ID="$task" SLURM_CPUS_PER_TASK=1 /bin/bash "$@" >&2; done
        echo 7
        """;

    [LinuxTheory]
    [InlineData("", 1)]
    [InlineData("--jobs 3 --no-charts", 3)]
    public void It_needs_no_environment_and_keeps_the_users_options(string options, int jobs)
    {
        Write("sbatch", Sbatch);
        Write("slambench", $"#!/bin/sh\n[ \"$XDG_CACHE_HOME\" = /scratch ] && exec dotnet '{Path.Combine(AppContext.BaseDirectory, "slambench.dll")}' \"$@\"");
        var script = Path.Combine(AppContext.BaseDirectory, "slurm-grid.sh");
        var command = $"chmod +x s*; XDG_CACHE_HOME=/scratch PATH=$PWD:$PATH bash '{script}' 2 'my grid' --maps laps:100 --sensor 1 --odometry 1 --runs 3 --solvers rfm {options} >log 2>&1";

        Process.Start(new ProcessStartInfo("sh", ["-c", command]) { WorkingDirectory = Root })!.WaitForExit();

        var merged = ResultSet.Load(PathOf("my grid/merged"));
        Assert.Equal((3, jobs), (merged.Records.Count, merged.Manifest.Jobs));
    }
}
