using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>Names documents after the folders that hold them.</summary>
internal static class FolderNames
{
    public static string NameOf(string folder) => FileNames.IsArchive(folder) ? FileNames.Stem(folder) : Path.GetFileName(folder);

    /// <summary>The folders above a file, innermost first.</summary>
    public static string[] TrailOf(string path)
    {
        List<string> trail = [];
        for (string? folder = Path.GetDirectoryName(Path.GetFullPath(path)); Path.GetFileName(folder) is { Length: > 0 }; folder = Path.GetDirectoryName(folder))
        {
            trail.Add(folder!);
        }

        return [.. trail];
    }

    /// <summary>
    /// For each document that is alone in its folder, the folder to name it after; otherwise null. That is the innermost one
    /// that is not a tool's. Where its name is not unique, it is the first above that is, as long as it holds nothing else.
    /// </summary>
    /// <param name="trails">The folders above each document, innermost first.</param>
    public static string?[] Choose(IReadOnlyList<string[]> trails)
    {
        Dictionary<string, int> held = trails.SelectMany(trail => trail).CountBy(folder => folder).ToDictionary();
        Dictionary<string, int> namesakes = held.Keys.CountBy(NameOf).ToDictionary();
        return [.. trails.Select(trail =>
        {
            string[] own = trail is [var innermost, ..] && held[innermost] == 1 ? [.. trail.Where(folder => !GenomeNames.IsToolFolder(NameOf(folder)))] : [];
            return own.TakeWhile(folder => held[folder] == 1).FirstOrDefault(folder => namesakes[NameOf(folder)] == 1) ?? own.FirstOrDefault();
        })];
    }
}
