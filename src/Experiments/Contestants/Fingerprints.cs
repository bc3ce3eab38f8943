using System.Reflection;
using SlamBench.Files;

namespace SlamBench.Contestants;

/// <summary>Tells one build of a solver from another, so that rows of the two are never mixed.</summary>
internal static class Fingerprints
{
    /// <summary>Each readable file's digest, under the name that the command gives it.</summary>
    public static SortedDictionary<string, string> OfFiles(IEnumerable<(string Name, string Path)> files)
    {
        var digests = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var (name, path) in files)
        {
            if (Digest.OfFile(path) is { } digest)
            {
                digests[name] = digest;
            }
        }

        return digests;
    }

    /// <summary>
    /// The module id of the solver's assembly and of those that it uses, .NET's own aside. The compiler derives it from
    /// the code.
    /// </summary>
    public static SortedDictionary<string, string> OfCode(object solver)
    {
        var ids = new SortedDictionary<string, string>(StringComparer.Ordinal);
        Visit(solver.GetType().Assembly);
        return ids;

        void Visit(Assembly? assembly)
        {
            if (assembly is null)
            {
                return;
            }

            var moduleId = assembly.ManifestModule.ModuleVersionId.ToString("N");
            if (!ids.TryAdd(assembly.GetName().Name ?? "", moduleId))
            {
                return;
            }

            foreach (var name in assembly.GetReferencedAssemblies().Where(name => !IsOfRuntime(name)))
            {
                Visit(TryLoad(name));
            }
        }
    }

    private static bool IsOfRuntime(AssemblyName name) =>
        name.Name?.Split('.')[0] is "System" or "Microsoft" or "netstandard" or "mscorlib";

    private static Assembly? TryLoad(AssemblyName name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (Exception e) when (e is IOException or BadImageFormatException)
        {
            // What cannot be loaded is not part of any solve.
            return null;
        }
    }
}
