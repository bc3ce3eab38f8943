using SlamBench.Grid;
using SlamBench.Solvers;

namespace SlamBench.Statistics;

/// <summary>
/// One thing that the paper says, whether this grid bears it out (null if it cannot tell), and the evidence.
/// </summary>
internal sealed record Claim(string Statement, bool? Holds, string Evidence);

/// <summary>
/// The claims of the paper's results section, which unlike its numbers should hold on any map. All maps are pooled.
/// </summary>
internal sealed class PaperClaims(Analysis analysis)
{
    private const double Significance = 0.01;

    /// <summary>"Far less" is at most a fifth as often.</summary>
    private const int FarLess = 5;

    /// <summary>With fewer failures than this, finding no difference shows nothing.</summary>
    private const int TellingFailures = 10;

    /// <summary>
    /// "Comparable" is within the largest ratio that the paper's own table has at its lowest odometry noise.
    /// </summary>
    private const double Comparable = 2.5;

    /// <summary>A smaller sum of squares of the log levels is rounding: the levels do not differ.</summary>
    private const double LeastSpread = 1e-12;

    /// <summary>What the residuals of a trend need for their variance to be trusted.</summary>
    private const int FewestDegreesOfFreedom = 10;

    private readonly RunRecord[] rfm = RunsOf(analysis, SolverCatalog.Rfm);
    private readonly RunRecord[] baseline = RunsOf(analysis, SolverCatalog.Baseline);

    public Claim[] All => [FailsFarLess(), FailuresGrow(), FollowsSensor(), ComparableAtLowNoise()];

    private static RunRecord[] RunsOf(Analysis analysis, string solver) => analysis.PaperSolvers.Contains(solver)
        ? [.. analysis.Results.Records.Where(record => record.Solver == solver)]
        : [];

    /// <summary>Null if the evidence does neither.</summary>
    private static bool? Decide(bool confirms, bool refutes)
    {
        if (confirms)
        {
            return true;
        }

        return refutes ? false : null;
    }

    private Claim FailsFarLess()
    {
        const string Statement = "RFM-SLAM fails far less than the baseline";
        if (rfm is [] || baseline is [])
        {
            return new(Statement, null, "it takes both rfm and lm");
        }

        var ours = rfm.Count(run => run.IsFailure);
        var theirs = baseline.Count(run => run.IsFailure);
        var isFarLess = FarLess * ours <= theirs;
        var isSure = Proportions.ChanceOfSuchRates(ours, rfm.Length, theirs, baseline.Length) < Significance;
        var isTelling = ours + theirs >= TellingFailures;
        var holds = Decide(confirms: isFarLess && isSure, refutes: !isFarLess && isTelling);
        var evidence = Invariant($"rfm fails in {ours} of {rfm.Length} runs and lm in {theirs} of {baseline.Length}");
        return new(Statement, holds, evidence);
    }

    private Claim FailuresGrow()
    {
        const string Statement = "The baseline's failures grow with odometry noise";
        var levels = baseline
            .GroupBy(run => run.Odometry)
            .OrderBy(level => level.Key)
            .Select(level => (Level: level.Key, Runs: level.Count(), Failures: level.Count(run => run.IsFailure)))
            .ToArray();
        if (levels is not [var low, .., var high])
        {
            return new(Statement, null, "it takes lm at two levels of odometry noise");
        }

        var grows = (double)high.Failures / high.Runs > (double)low.Failures / low.Runs;
        var isSure = Proportions.ChanceOfSuchRates(low.Failures, low.Runs, high.Failures, high.Runs) < Significance;
        var isTelling = low.Failures + high.Failures >= TellingFailures;
        var holds = Decide(confirms: grows && isSure, refutes: !grows && isTelling);
        var evidence = Invariant($"lm fails in {low.Failures} of {low.Runs} runs at β = {low.Level}, ")
            + Invariant($"and in {high.Failures} of {high.Runs} at β = {high.Level}");
        return new(Statement, holds, evidence);
    }

    private Claim FollowsSensor()
    {
        const string Statement = "RFM-SLAM's error follows the sensor's noise more than odometry's";
        var grid = analysis.Manifest.Grid;
        if (rfm is [] || grid.Sensor.Length < 2 || grid.Odometry.Length < 2)
        {
            return new(Statement, null, "it takes rfm at two levels of each noise");
        }

        if (Exponent(run => run.Sensor, run => run.Odometry) is not var (sensor, sensorVariance)
            || Exponent(run => run.Odometry, run => run.Sensor) is not var (odometry, odometryVariance))
        {
            var solved = rfm.Count(run => run.IsSolved);
            var remedy = solved < rfm.Length ? Invariant($"left {rfm.Length - solved} unsolved") : "needs more --runs";
            return new(Statement, null, Invariant($"too few runs to fit a trend: rfm solved {solved}, and {remedy}"));
        }

        var margin = Interval.Z99 * Math.Sqrt(sensorVariance + odometryVariance);
        var holds = Decide(confirms: sensor - odometry > margin, refutes: odometry - sensor > margin);
        var evidence = Invariant($"its error grows as α to the power {sensor:0.00}, ")
            + Invariant($"and as β to the power {odometry:0.00}");
        return new(Statement, holds, evidence);
    }

    /// <summary>
    /// The slope of log error on log level, with its variance, among runs that share their map and their other level.
    /// </summary>
    private (double Slope, double Variance)? Exponent(Func<RunRecord, double> level, Func<RunRecord, double> other)
    {
        var groups = rfm
            .Where(run => run.RmsePosition > 0)
            .GroupBy(run => (run.Map, other(run)), LogPoint)
            .ToList();
        var points = groups.SelectMany(Centred).ToList();
        var spread = points.Sum(point => point.X * point.X);
        var degreesOfFreedom = points.Count - groups.Count - 1;
        if (spread < LeastSpread || degreesOfFreedom < FewestDegreesOfFreedom)
        {
            return null;
        }

        var slope = points.Sum(point => point.X * point.Y) / spread;
        var squaredResiduals = points.Sum(point => Math.Pow(point.Y - slope * point.X, 2));
        return (slope, squaredResiduals / degreesOfFreedom / spread);

        (double X, double Y) LogPoint(RunRecord run) => (Math.Log(level(run)), Math.Log(run.RmsePosition!.Value));

        static IEnumerable<(double X, double Y)> Centred(IEnumerable<(double X, double Y)> group)
        {
            var meanX = group.Average(point => point.X);
            var meanY = group.Average(point => point.Y);
            return group.Select(point => (point.X - meanX, point.Y - meanY));
        }
    }

    private Claim ComparableAtLowNoise()
    {
        const string Statement = "At the lowest odometry noise the two are comparable";
        var lowest = analysis.Manifest.Grid.Odometry.Min();
        double[] logRatios =
        [
            .. from ours in rfm
               join theirs in baseline on ours.Key equals theirs.Key
               where ours.Odometry == lowest && ours.RmsePosition > 0 && theirs.RmsePosition > 0
               select Math.Log(ours.RmsePosition!.Value / theirs.RmsePosition!.Value),
        ];
        if (lowest > 1 || rfm is [] || baseline is [])
        {
            return new(Statement, null, "it takes both rfm and lm at β = 1 or less");
        }

        if (logRatios is [])
        {
            return new(Statement, null, Invariant($"no run at β = {lowest} was solved by both rfm and lm"));
        }

        var ratio = Interval.OfMean(logRatios, 1 - Significance).Exp();
        var holds = Decide(
            confirms: ratio.Low > 1 / Comparable && ratio.High < Comparable,
            refutes: ratio.Low > Comparable || ratio.High < 1 / Comparable);
        return new(Statement, holds, Invariant($"at β = {lowest}, rfm's error is {ratio.Value:0.00} times lm's"));
    }
}
