using System.Runtime.CompilerServices;

namespace SlamBench.RfmSlam;

/// <summary>A landmark's position Δ in the frame of a pose that sees it, with covariance R.</summary>
internal readonly record struct Feature(int Pose, int Landmark, Point2 Position, Symmetric2x2 Covariance);

/// <summary>
/// Step 1, section IV-A. The paper forms all C(n,2) feature-to-feature vectors at a pose, with their correlated and
/// singular covariance. They say exactly what the n positions say up to a common translation, so we keep the
/// positions and leave that translation free in <see cref="RotationFit"/>.
/// </summary>
internal readonly struct RelativeFeatures
{
    /// <summary>In units of σ_r². A range of exactly zero would otherwise have no variance across its ray.</summary>
    private const double LeastSquaredRange = 1e-6;

    private readonly Buffer<int> starts;

    public RelativeFeatures(Dataset dataset)
    {
        var features = Workspace.Take<Feature>(dataset.Sightings.Length);
        starts = Workspace.Zeroed<int>(dataset.PoseCount + 1);
        var count = 0;
        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            var repeatsLast = count > 0
                && features[count - 1].Landmark == sighting.Landmark
                && features[count - 1].Pose == sighting.Pose;
            if (repeatsLast)
            {
                features[count - 1] = Fuse(features[count - 1], ToFeature(sighting));
            }
            else
            {
                features[count++] = ToFeature(sighting);
                starts[sighting.Pose + 1]++;
            }
        }

        for (var pose = 0; pose < dataset.PoseCount; pose++)
        {
            starts[pose + 1] += starts[pose];
        }

        All = features.Slice(0, count);
    }

    /// <summary>Ordered by pose and then by landmark, each pair once.</summary>
    public Buffer<Feature> All { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Buffer<Feature> SeenFrom(int pose) => All.Slice(starts[pose], starts[pose + 1] - starts[pose]);

    /// <summary>The number of poses that share two or more landmarks with the pose before.</summary>
    public static int CountLinkedPoses(Dataset dataset)
    {
        using var scope = Workspace.Open();
        var lastSeenFrom = Workspace.Filled(dataset.LandmarkCount, int.MinValue);
        var shared = Workspace.Zeroed<int>(dataset.PoseCount);
        var count = 0;
        foreach (ref readonly var sighting in dataset.Sightings.AsSpan())
        {
            if (lastSeenFrom[sighting.Landmark] == sighting.Pose - 1)
            {
                shared[sighting.Pose]++;
                count += shared[sighting.Pose] == 2 ? 1 : 0;
            }

            lastSeenFrom[sighting.Landmark] = sighting.Pose;
        }

        return count;
    }

    /// <summary>The inverse measurement model g, and the covariance from linearising it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Feature ToFeature(in Sighting sighting)
    {
        if (!sighting.IsRangeBearing)
        {
            var (position, information) = sighting.Cartesian;
            return new(sighting.Pose, sighting.Landmark, position, information.Inverse());
        }

        var (range, bearing, rangeSigma, bearingSigma) = sighting.AsRangeBearing;
        var ray = Rotation2.FromAngle(bearing);
        var along = rangeSigma * rangeSigma;
        var across = bearingSigma * bearingSigma * Math.Max(range * range, LeastSquaredRange * along);
        return new(sighting.Pose, sighting.Landmark, range * ray.Direction, Symmetric2x2.FromAxes(ray, along, across));
    }

    /// <summary>Two sightings of one landmark from one pose are one better sighting, not a pair of features.</summary>
    private static Feature Fuse(in Feature a, in Feature b)
    {
        var weightA = a.Covariance.Inverse();
        var weightB = b.Covariance.Inverse();
        var covariance = weightA.Plus(weightB).Inverse();
        var position = covariance.Times(weightA.Times(a.Position) + weightB.Times(b.Position));
        return a with { Position = position, Covariance = covariance };
    }
}
