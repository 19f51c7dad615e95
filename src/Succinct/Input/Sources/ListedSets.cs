using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>Turns the rows of a list into documents.</summary>
internal static class ListedSets
{
    /// <returns>The documents in the order of their first rows, and for each whether the list gave its name.</returns>
    public static List<(FileSet Set, bool IsNamed)> Gather(IEnumerable<(string? Name, List<InputFile> Files)> rows, ReadOptions options, LayoutRemarks remarks)
    {
        var companions = new Companions(options, remarks);
        List<(FileSet Set, bool IsNamed)> sets = [];
        Dictionary<(string? Folder, string Name), FileSet> gathering = [];
        foreach ((string? given, List<InputFile> listed) in rows)
        {
            List<InputFile> files = companions.WithoutAnnotations(listed);
            string? name = given ?? (files.Count > 1 ? SharedName(files) : null);
            (string?, string) key = (given is null ? Mates.FolderOf(files[0]) : null, name ?? "");
            if (name is null)
            {
                sets.Add((new FileSet(FileNames.Stem(files[0].Path), files), false));
                remarks.JoinedInDoubt.AddRange(files.Count > 1 ? [string.Join(" + ", files.Take(2).Select(file => file.Path))] : []);
            }
            else if (gathering.TryGetValue(key, out FileSet? earlier))
            {
                earlier.Files.AddRange(files);
            }
            else
            {
                sets.Add((gathering[key] = new FileSet(name, files), given is not null));
            }
        }

        return FormatChoice.TakesAnyFile(options) ? sets : JoinMates(sets, remarks);
    }

    /// <summary>The sample that the names of reads agree on, or null.</summary>
    private static string? SharedName(List<InputFile> files) =>
        files.Select(file => ReadNames.Of(file.Path)).ToArray() is var names && names.DistinctBy(name => (name.Sample, name.Number)).Count() == 1
            ? (names[0].Sample.Length > 0 ? names[0].Sample : "reads")
            : null;

    /// <summary>A list that <c>ls</c> wrote has each mate on a line of its own.</summary>
    private static List<(FileSet Set, bool IsNamed)> JoinMates(List<(FileSet Set, bool IsNamed)> sets, LayoutRemarks remarks)
    {
        static bool IsLone((FileSet Set, bool IsNamed) entry) => !entry.IsNamed && entry.Set.Files.Count == 1;

        Dictionary<InputFile, FileSet> joined = Mates.Join([.. sets.Where(IsLone).Select(entry => entry.Set.First)], remarks).ToDictionary(set => set.First);
        return [.. sets.Where(entry => !IsLone(entry) || joined.ContainsKey(entry.Set.First)).Select(entry => IsLone(entry) ? (joined[entry.Set.First], false) : entry)];
    }
}
