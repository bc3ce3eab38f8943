using System.Runtime.CompilerServices;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SlamBench.RfmSlam;

/// <summary>One landmark as up to four poses see it, a pose to a lane.</summary>
internal struct FeatureWide
{
    public Point2Wide Position;
    public Symmetric2x2Wide Covariance;

    /// <summary>All bits are set in the lanes that hold a sighting.</summary>
    public Lanes Present;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FeatureWide InAllLanes(Point2 position, in Symmetric2x2 covariance) =>
        new() { Position = new(position), Covariance = new(covariance), Present = Lanes.AllBitsSet };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, Point2 position, in Symmetric2x2 covariance)
    {
        Wide.Lane(in Position.X, lane) = position.X;
        Wide.Lane(in Position.Y, lane) = position.Y;
        Wide.Lane(in Covariance.XX, lane) = covariance.XX;
        Wide.Lane(in Covariance.XY, lane) = covariance.XY;
        Wide.Lane(in Covariance.YY, lane) = covariance.YY;
        Wide.Lane(in Present, lane) = BitConverter.Int64BitsToDouble(-1);
    }
}
