using SlamBench.Problems;
using SlamBench.Results;

namespace SlamBench.Gates;

/// <summary>Errors so small that they are the rounding of a solver's output, or where it happened to stop.</summary>
internal static class Negligible
{
    /// <summary>Five decimals of a quaternion come to a tenth of this.</summary>
    public const double Degrees = 0.01;

    public const double LeastMetres = 1e-4;

    /// <summary>
    /// Six digits move a coordinate by at most this share of it, and few lie further out than the route is long.
    /// </summary>
    private const double ShareOfRoute = 5e-6;

    /// <summary>Where the noise is so low that rounding would matter, errors are still told apart.</summary>
    private const double MostShareOfFloor = 0.01;

    public static double Metres(Manifest manifest, Cell cell)
    {
        var ofRounding = ShareOfRoute * manifest.MapOf(cell.Map).RouteLength;
        var ofNoise = MostShareOfFloor * manifest.FloorOf(cell)?.Mean ?? double.PositiveInfinity;
        return Math.Max(Math.Min(ofRounding, ofNoise), LeastMetres);
    }
}
