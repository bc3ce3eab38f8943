namespace SlamBench.Solvers;

/// <summary>What a rough step may have been in truth: itself, with the turn or the shift of a step beside it.</summary>
/// <param name="Step">The step.</param>
/// <param name="Motion">In the direction of travel.</param>
/// <param name="Alike">How many steps of the route could be expected to be about as rough in that way.</param>
internal readonly record struct Repair(Stretch Step, Pose3 Motion, double Alike);

/// <summary>
/// Steps whose turn or shift differs from that of both neighbours by an amount that is rare on their route. Unlike
/// <see cref="Leaps"/> they need not be its roughest, and nearly all of them are true.
/// </summary>
internal static class RoughSteps
{
    /// <summary>Two steps are about as rough if they differ by less than this factor.</summary>
    private const double AlikeFactor = 4.0 / 3;

    /// <summary>Among more that are alike, one would match the error of its loop by chance.</summary>
    private const int MostAlike = 15;

    /// <summary>A place is steady if its two sides differ by less than this share of the roughness.</summary>
    private const double SteadyShare = 0.25;

    /// <summary>By pose edge.</summary>
    public static ILookup<int, Repair> RepairsOf(List<Stretch> steps)
    {
        var turns = RepairsBy(Change.Turn, (own, beside) => new(own.Position, beside.Rotation));
        var shifts = RepairsBy(Change.Shift, (own, beside) => new(beside.Position, own.Rotation));
        return turns.Concat(shifts).ToLookup(repair => repair.Step.LastStep);

        IEnumerable<Repair> RepairsBy(Func<Pose3, double> measure, Func<Pose3, Pose3, Pose3> mix)
        {
            foreach (var (step, alike) in Among(steps, measure))
            {
                yield return new(step, mix(step.Motion, step.AsBefore), alike);
                yield return new(step, mix(step.Motion, step.AsAfter), alike);
            }
        }
    }

    /// <summary>The rough steps by some measure, each with its <see cref="Repair.Alike"/>.</summary>
    private static IEnumerable<(Stretch Step, double Alike)> Among(List<Stretch> steps, Func<Pose3, double> measure)
    {
        Stretch[] sorted = [.. steps];
        double[] roughness = [.. steps.Select(step => step.Roughness(measure))];
        Array.Sort(roughness, sorted);
        double[] across = [.. sorted.Select(step => step.ChangeAcross(measure))];

        // The very smooth steps are rare too, but a repair would not change them.
        var (first, end) = (0, 0);
        for (var rank = sorted.Length / 2; rank < sorted.Length; rank++)
        {
            while (AlikeFactor * roughness[first] < roughness[rank])
            {
                first++;
            }

            while (end < sorted.Length && roughness[end] <= AlikeFactor * roughness[rank])
            {
                end++;
            }

            if (end - first > MostAlike)
            {
                continue;
            }

            // Rough steps are more common where the robot manoeuvres, so only places as unsteady are compared.
            var least = across[rank] < SteadyShare * roughness[rank] ? 0 : across[rank] / AlikeFactor;
            var share = (double)across[first..end].Count(IsAsUnsteady) / across.Count(IsAsUnsteady);
            if (share * sorted.Length <= MostAlike)
            {
                yield return (sorted[rank], share * sorted.Length);
            }

            bool IsAsUnsteady(double change) => change >= least;
        }
    }
}
