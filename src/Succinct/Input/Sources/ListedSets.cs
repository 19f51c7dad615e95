using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>Turns the rows of a list into documents.</summary>
internal static class ListedSets
{
    /// <returns>The documents in the order of their first rows.</returns>
    public static List<FileSet> Gather(List<ListEntry> rows, Func<string, InputFile> open, ReadOptions options, LayoutRemarks remarks)
    {
        var companions = new Companions(options, remarks);
        List<FileSet> sets = [];
        Dictionary<string, FileSet> gathering = [];
        foreach (ListEntry row in rows.FindAll(row => row.Files.Count > 0))
        {
            List<InputFile> files = companions.WithoutAnnotations([.. row.Files.Select(open)]);
            string? name = row.Name ?? (files.Count > 1 ? SharedName(files) : null);
            string key = row.Name ?? $"{Mates.FolderOf(files[0])}\0{name}";
            if (name is null)
            {
                sets.Add(new FileSet(FileNames.Stem(files[0].Path), files));
                remarks.JoinedInDoubt.AddRange(files.Count > 1 ? [string.Join(" + ", files.Take(2).Select(file => file.Path))] : []);
            }
            else if (gathering.TryGetValue(key, out FileSet? earlier))
            {
                earlier.Files.AddRange(files);
            }
            else
            {
                sets.Add(gathering[key] = new FileSet(name, files) { IsNamed = row.Name is not null });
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
    private static List<FileSet> JoinMates(List<FileSet> sets, LayoutRemarks remarks)
    {
        static bool IsLone(FileSet set) => !set.IsNamed && set.Files.Count == 1;

        List<InputFile> lone = Mates.WithoutRunFiles([.. sets.Where(IsLone).Select(set => set.First)], remarks);
        Dictionary<InputFile, FileSet> joined = Mates.Join(lone, remarks).ToDictionary(set => set.First);
        return [.. sets.Select(set => IsLone(set) ? joined.GetValueOrDefault(set.First) : set).OfType<FileSet>()];
    }
}
