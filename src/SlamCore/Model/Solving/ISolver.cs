namespace SlamBench.Model;

/// <summary>A SLAM back end. The grid runner calls one instance from several threads at once.</summary>
public interface ISolver
{
    /// <summary>The name under which results are reported.</summary>
    string Name { get; }

    /// <summary>Estimates every pose and landmark. Failure is a status, not an exception.</summary>
    SolveResult Solve(Dataset dataset);
}

/// <summary>A solver that also says how sure it is. The grid runner scores that claim as NEES.</summary>
public interface ICovarianceSolver : ISolver
{
    /// <summary>
    /// The covariances that the solver claims for its estimate; null if the data leaves some vertex undetermined.
    /// </summary>
    Marginals? Covariances(Dataset dataset, Estimate estimate);
}

/// <summary>A SLAM back end for 3D data. A class may be this and an <see cref="ISolver"/> at once.</summary>
public interface ISolver3
{
    /// <summary>The name under which results are reported.</summary>
    string Name { get; }

    /// <summary>
    /// Estimates every pose and landmark, as <see cref="SolveResult.Estimate3"/>.
    /// Failure is a status, not an exception.
    /// </summary>
    SolveResult Solve(Dataset3 dataset);
}

/// <summary>A 3D solver that also says how sure it is.</summary>
public interface ICovarianceSolver3 : ISolver3
{
    /// <summary>
    /// The covariances that the solver claims for its estimate; null if the data leaves some vertex undetermined.
    /// </summary>
    Marginals3? Covariances(Dataset3 dataset, Estimate3 estimate);
}
