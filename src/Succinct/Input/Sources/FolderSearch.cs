using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>Finds the documents of a folder or an archive: its own sequence files, or failing those its subfolders'.</summary>
internal sealed class FolderSearch(ReadOptions options, ArchiveSet archives, LayoutRemarks remarks, CancellationToken cancellation)
{
    /// <summary>How many entries of a folder that is not searched are looked at, to tell whether it needs a warning.</summary>
    private const int MostEntriesProbed = 1000;

    private readonly Companions _companions = new(options, remarks);

    public List<FileSet> OnDisk(string path) => Name(Search(Folder.OnDisk(path, options.Alphabet == Alphabet.Text), []));

    public List<FileSet> InArchive(Archive archive)
    {
        using (archive)
        {
            var root = Folder.InArchive(archive, options, remarks);
            bool holdsOneFolder = root.Files.TrueForAll(file => FileNames.IsAuxiliary(file.Path)) && root.Subfolders.Count(entry => !IsHidden(entry.Path)) == 1;
            return Name(Search(holdsOneFolder ? root.Subfolders.Find(entry => !IsHidden(entry.Path))!.Open() : root, []));
        }
    }

    private static bool IsHidden(string folder) => Path.GetFileName(folder) is ['.', ..] or "__MACOSX";

    private static bool IsPacked(InputFile file) => file.Member is null && FileNames.IsArchive(file.Path);

    /// <summary>Whether a folder is a link to one of those above it, which would be searched for ever.</summary>
    private static bool LeadsBack(string folder) =>
        Directory.Exists(folder) && Directory.ResolveLinkTarget(Path.GetFullPath(folder), returnFinalTarget: true) is { } target
        && FolderNames.TrailOf(folder).Contains(Path.TrimEndingDirectorySeparator(target.FullName));

    /// <param name="folder">Where to look.</param>
    /// <param name="trail">It and the folders above it, innermost first, without the one that was named.</param>
    private List<Found> Search(Folder folder, string[] trail)
    {
        cancellation.ThrowIfCancellationRequested();
        if (trail.Length > Limits.FolderDepth)
        {
            throw new InputException(
                $"{Wording.Printable(trail[^1])}: its folders are nested more than {Limits.FolderDepth} deep, which is the limit. Look for a link that leads in a circle.");
        }

        remarks.NotSequence.AddRange(folder.Files.Select(file => file.Path).Where(FileNames.IsAuxiliary).Concat(folder.Subfolders.Select(entry => entry.Path).Where(IsHidden)));
        List<InputFile> files = folder.Files.FindAll(file => !FileNames.IsAuxiliary(file.Path));
        List<InputFile> packed = files.FindAll(IsPacked);
        List<Found> found = _companions.Choose(files.FindAll(file => !IsPacked(file))).ConvertAll(set => new Found(set, trail));
        bool hasOwn = found.Count > 0;
        foreach ((string path, Func<Folder> open) in folder.Subfolders.Where(entry => !IsHidden(entry.Path) && !LeadsBack(entry.Path)))
        {
            if (hasOwn)
            {
                bool isAssemblers = found.Count == 1 && FileSet.IsGeneric(found[0].Set.Name)
                    && GenomeNames.IsWorkingFolder(Path.GetFileName(path), () => open().Files.Select(file => file.Path));
                (isAssemblers ? remarks.Companions : MayHoldSequence(open) ? remarks.NotSearched : remarks.NotSequence).Add(path);
            }
            else
            {
                found.AddRange(Search(open(), [path, .. trail]));
            }
        }

        // An archive beside other documents is likely the one that they were unpacked from.
        if (found.Count > 0)
        {
            remarks.NotSearched.AddRange(packed.Select(file => file.Path));
            return found;
        }

        return [.. packed.SelectMany(file => SearchArchive(file, trail))];
    }

    private List<Found> SearchArchive(InputFile file, string[] trail)
    {
        using Archive? archive = archives.TryOpen(file, options);
        if (archive is null)
        {
            remarks.Unread.Add(file.Path);
            return [];
        }

        return Search(Folder.InArchive(archive, options, remarks), [file.Path, .. trail]);
    }

    private bool MayHoldSequence(Func<Folder> open)
    {
        var waiting = new Queue<Func<Folder>>([open]);
        int entries = 0;
        try
        {
            while (waiting.TryDequeue(out Func<Folder>? next))
            {
                Folder folder = next();
                entries += folder.Files.Count + folder.Subfolders.Count;
                if (entries > MostEntriesProbed
                    || folder.Files.Exists(file => !FileNames.IsAuxiliary(file.Path) && (FormatChoice.TakesAnyFile(options) || Glance.ContentOf(file) != Content.Other)))
                {
                    return true;
                }

                folder.Subfolders.FindAll(entry => !IsHidden(entry.Path)).ForEach(entry => waiting.Enqueue(entry.Open));
            }

            return false;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private List<FileSet> Name(List<Found> found) => found.Exists(entry => entry.Trail.Length > 0) ? NameAfterFolders(found) : found.ConvertAll(entry => entry.Set);

    /// <summary>Names each lone genome after its folder. Where that folder has several tools' output, one of them stands for it.</summary>
    private List<FileSet> NameAfterFolders(List<Found> found)
    {
        string?[] owners = FolderNames.Choose(found.ConvertAll(entry => entry.Trail));
        Dictionary<string, Found> bestOfOwner = found.Zip(owners).Where(pair => pair.Second is not null).GroupBy(pair => pair.Second!, pair => pair.First)
            .ToDictionary(group => group.Key, group => group.Count() == 1 ? group.First() : group.MinBy(entry => Glance.ContentOf(entry.Set.First))!);
        List<FileSet> named = [];
        foreach ((Found entry, string? owner) in found.Zip(owners))
        {
            if (owner is not null && bestOfOwner[owner] != entry)
            {
                remarks.Rivals.AddRange(entry.Set.Files.Select(file => file.Path));
            }
            else
            {
                named.Add(owner is null ? entry.Set : entry.Set with { Name = FolderNames.NameOf(owner) });
            }
        }

        WarnOfScatteredLanes(found);
        return named;
    }

    /// <summary>BaseSpace gives each lane a folder of its own.</summary>
    private void WarnOfScatteredLanes(List<Found> found) => remarks.ApartInDoubt.AddRange(
        from entry in found
        where entry.Trail.Length > 0 && FileNames.FormatOf(entry.Set.First.Path) == InputFormat.Fastq
        let names = ReadNames.Of(entry.Set.First.Path)
        where names.Lane.Length > 0 && names.Sample.Length > 0
        group entry.Trail[0] by names.Sample into folders
        where folders.Distinct().Count() > 1
        select string.Join(" + ", folders.Distinct().Take(2)));

    private sealed record Found(FileSet Set, string[] Trail);
}
