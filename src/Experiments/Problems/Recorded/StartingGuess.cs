namespace SlamBench.Problems;

/// <summary>What a program is started from on a recorded graph.</summary>
internal enum StartingGuess
{
    /// <summary>The file's vertices, and dead reckoning where it has none.</summary>
    File,

    /// <summary>Dead reckoning alone.</summary>
    Odometry,
}
