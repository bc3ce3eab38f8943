using SlamBench.Problems;

namespace SlamBench.Cli;

/// <summary>Lets <c>public:NAME</c> stand wherever a file does.</summary>
internal static class PublicNames
{
    public static DatasetCache Cache => new() { Report = Terminal.Note };

    /// <summary>Where the file is or will be, without fetching it.</summary>
    public static string? PathOf(string? name) =>
        name is not null && Catalogue.Names(name) ? Cache.PathOf(Catalogue.One(name)) : name;

    public static string Fetch(string name) => Catalogue.Names(name) ? Cache.Fetch(Catalogue.One(name)) : name;
}
