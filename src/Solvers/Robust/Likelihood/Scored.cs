namespace SlamBench.Solvers;

/// <summary>A measurement's innovation, with the log of the odds that it is true.</summary>
internal readonly record struct Scored(Innovation Innovation, double LogOdds)
{
    public int Index => Innovation.Index;
}
