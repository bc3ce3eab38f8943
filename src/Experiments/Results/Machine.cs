using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace SlamBench.Results;

/// <summary>
/// The hardware and runtime behind a folder's times. It names no host and no user, so folders can be shared.
/// </summary>
internal sealed record Machine(string Processor, int Cores, string System, string Runtime)
{
    public static Machine Current => new(
        ProcessorName(),
        Environment.ProcessorCount,
        RuntimeInformation.OSDescription,
        RuntimeInformation.FrameworkDescription);

    public override string ToString() => Invariant($"{Processor}, {Cores} cores, {System}, {Runtime}");

    private static string ProcessorName()
    {
        // CPUID spells the name in the registers of three successive leaves.
        const int FirstBrandLeaf = unchecked((int)0x80000002), BrandLeaves = 3;
        if (!X86Base.IsSupported)
        {
            return RuntimeInformation.ProcessArchitecture.ToString();
        }

        var leaves = Enumerable.Range(0, BrandLeaves).Select(i => X86Base.CpuId(FirstBrandLeaf + i, 0));
        int[] registers = [.. leaves.SelectMany(leaf => new[] { leaf.Eax, leaf.Ebx, leaf.Ecx, leaf.Edx })];
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(registers.AsSpan())).Trim('\0', ' ');
    }
}
