using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>A folder that has not been listed yet.</summary>
internal sealed record Subfolder(string Path, Func<Folder> Open);

/// <summary>The entries of a folder, on disk or in an archive, each kind sorted by name.</summary>
internal sealed record Folder(string Path, List<InputFile> Files, List<Subfolder> Subfolders)
{
    public static Folder OnDisk(string path, bool anyBytes)
    {
        string[] entries;
        try
        {
            entries = Directory.GetFileSystemEntries(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the folder cannot be listed. Make it readable.", exception);
        }

        Array.Sort(entries, StringComparer.Ordinal);
        ILookup<bool, string> byIsFolder = entries.ToLookup(Directory.Exists);
        return new Folder(
            path,
            [.. byIsFolder[false].Select(file => new InputFile(file, anyBytes))],
            [.. byIsFolder[true].Select(folder => new Subfolder(folder, () => OnDisk(folder, anyBytes)))]);
    }

    public static Folder InArchive(Archive archive, ReadOptions options, LayoutRemarks remarks)
    {
        Dictionary<string, InputFile> files = [];
        foreach (ArchiveMember member in archive.List())
        {
            if (member.IsLink)
            {
                remarks.Links.Add(member.Path);
                continue;
            }

            if (files.ContainsKey(member.Name))
            {
                remarks.Replaced.Add(member.Path);
            }

            var file = files[member.Name] = new InputFile(member.Path, anyBytes: options.Alphabet == Alphabet.Text) { Member = member };
            if (archive.IsSequential && !FormatChoice.TakesAnyFile(options) && !FileNames.IsAuxiliary(member.Name))
            {
                // Coming back to it later would mean reading the tar again.
                _ = Glance.Of(file);
            }
        }

        return Gather(archive.Path, files.Values);
    }

    /// <summary>Sorts the members that lie under a path into its own files and its subfolders.</summary>
    private static Folder Gather(string path, IEnumerable<InputFile> members)
    {
        ILookup<string?, InputFile> bySubfolder = members.OrderBy(file => file.Path, StringComparer.Ordinal)
            .ToLookup(file => file.Path.IndexOf('/', path.Length + 1) is >= 0 and int slash ? file.Path[..slash] : null);
        return new Folder(
            path,
            [.. bySubfolder[null]],
            [.. bySubfolder.Where(group => group.Key is not null).OrderBy(group => group.Key, StringComparer.Ordinal)
                .Select(group => new Subfolder(group.Key!, () => Gather(group.Key!, group)))]);
    }
}
