using System.Runtime.CompilerServices;
using SlamBench.LmGraphSlam;

// The minimiser lies in SlamCore, whose reader needs it. Compiled programs look for its settings here.
[assembly: TypeForwardedTo(typeof(LmOptions))]
[assembly: TypeForwardedTo(typeof(SightingResidual))]
