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
    /// <summary>The covariances that the solver claims for its estimate; null if the data leaves some vertex undetermined.</summary>
    Marginals? Covariances(Dataset dataset, Estimate estimate);
}
