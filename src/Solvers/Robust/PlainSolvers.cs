namespace SlamBench.Solvers;

/// <summary>Solvers that take all measurements as true, and need no guess.</summary>
/// <param name="Thorough">It searches until it has confirmed a minimum, or has nothing left to try.</param>
/// <param name="Brief">It fails unless it confirms one within the <see cref="BriefBudget"/>.</param>
/// <param name="Rough">It returns the best that it finds within the <see cref="RoughBudget"/>.</param>
internal sealed record PlainSolvers(BuiltInSolver Thorough, BuiltInSolver Brief, BuiltInSolver Rough)
{
    /// <summary>Clean graphs seldom take more factorisations, and gross outliers make them take hundreds.</summary>
    public const int BriefBudget = 15;

    /// <summary>Enough to follow each seed. More would go on confirming a start that growth will change.</summary>
    public const int RoughBudget = 50;
}
