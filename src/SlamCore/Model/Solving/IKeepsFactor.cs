namespace SlamBench.Model;

/// <summary>
/// A solver that can give its covariances from what its solve has left behind, without solving or analysing again.
/// </summary>
internal interface IKeepsFactor
{
    /// <summary>
    /// Solves in the caller's <see cref="Workspace"/> scope. The covariances can be asked for until that closes.
    /// </summary>
    (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(FactorGraph dataset);
}
