using SlamBench.Problems;
using SlamBench.Results;

namespace SlamBench.Grid;

/// <summary>Which runs to make. The defaults are the paper's grid of 1600, on the look-alike maps.</summary>
public sealed record GridOptions
{
    /// <summary>
    /// A grid of 80 runs at the corners of the paper's, small enough for every pull request. It uses one core, for
    /// steadier times.
    /// </summary>
    public static GridOptions Quick { get; } =
        new() { SensorLevels = [1, 4], OdometryLevels = [1, 4], Runs = 10, Jobs = 1 };

    /// <summary>
    /// <c>M1</c>, <c>M2</c>, <c>lattice:POSES</c>, <c>laps:POSES</c>, <c>paper</c> (which downloads the authors' two)
    /// or a map file, each with an optional <c>LABEL=</c> and, for 3D, <c>hills:</c> in front.
    /// </summary>
    public IReadOnlyList<string> Maps { get; init; } = ["M1", "M2"];

    /// <summary>The paper's α: multiples of (0.05 m, 0.6°) on range and bearing.</summary>
    public IReadOnlyList<double> SensorLevels { get; init; } = [1, 2, 3, 4];

    /// <summary>The paper's β: multiples of (0.05 m, 0.05 m, 0.6°) on each step.</summary>
    public IReadOnlyList<double> OdometryLevels { get; init; } = [1, 2, 3, 4];

    /// <summary>
    /// Recorded graphs to run in place of the maps and their levels: files, folders of them or <c>public:NAME</c>, each
    /// with an optional <c>LABEL=</c> in front.
    /// </summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

    /// <summary>
    /// The multiples of their stated noise at which the datasets' measurements are redrawn. With none, they are run as
    /// recorded.
    /// </summary>
    public IReadOnlyList<double> NoiseLevels { get; init; } = [];

    /// <summary>
    /// The shares of loop closures and of sightings that are made false, from 0 to 0.9. Every cell is run at each.
    /// </summary>
    public IReadOnlyList<double> OutlierShares { get; init; } = [0];

    /// <summary>Whether those come singly or in runs.</summary>
    public OutlierKind OutlierKind { get; init; }

    /// <summary>How the datasets are read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>Runs per cell, numbered from 1.</summary>
    public int Runs { get; init; } = 50;

    /// <summary>With the map's label, the levels and the run number, it decides a run's noise.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// The position RMSE above which a run is catastrophic: metres, or a share of the route's length such as <c>2%</c>.
    /// Unless it is set, that is 20.02 m on a planar map, and otherwise ten times the floor. Where outliers are added
    /// to a dataset with no truth, it is a hundredth of the map's extent.
    /// </summary>
    public string FailureThreshold { get => GivenThreshold ?? "20.02"; init => GivenThreshold = value; }

    /// <summary>
    /// Whether each estimate is moved rigidly onto the truth before it is scored, for solvers that choose their own
    /// frame.
    /// </summary>
    public bool Align { get; init; }

    /// <summary>
    /// Whether the optimum of each run is searched for and proved, so that every estimate gets its gap to it.
    /// </summary>
    public bool Certify { get; init; }

    /// <summary>How many runs go on at once. It changes no number but the times.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether to discard the results that the folder holds, instead of resuming them.</summary>
    public bool Fresh { get; init; }

    /// <summary>Whether to draw charts. Tables are always written.</summary>
    public bool Charts { get; init; } = true;

    /// <summary>Whether charts are also saved as PDF.</summary>
    public bool Pdf { get; init; }

    internal bool HasOutliers => OutlierShares.Any(share => share != 0);

    internal string? GivenThreshold { get; init; }

    internal StartingGuess Start { get; init; }

    internal DatasetCache? Cache { get; init; }

    internal Shard? Shard { get; init; }

    /// <summary>The options that the RFM-SLAM solvers were made with, for the manifest.</summary>
    internal RfmSlam.RfmOptions Rfm { get; init; } = new();
}
