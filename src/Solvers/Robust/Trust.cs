namespace SlamBench.Solvers;

/// <summary>How far the <c>robust</c> solver trusts odometry.</summary>
public enum Trust
{
    /// <summary>Odometry is likelier true than a loop closure, but many closures that agree outvote one step.</summary>
    Default,

    /// <summary>No step of odometry is ever rejected.</summary>
    Odometry,

    /// <summary>All pose edges are doubted alike.</summary>
    Nothing,
}
