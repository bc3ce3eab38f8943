namespace SlamBench.Solvers;

/// <summary>How all measurements compare with a fit, with the <see cref="Innovation.Pull"/> of each closure.</summary>
/// <param name="Inliers">Each as if it had been left out.</param>
/// <param name="Outliers">Each as a candidate.</param>
/// <param name="Tally">Of the pose edges among the inliers.</param>
internal sealed record DetailedFit(List<Innovation> Inliers, List<Innovation> Outliers, BalanceTally Tally);
