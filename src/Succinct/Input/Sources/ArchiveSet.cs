using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>Recognises archives, and closes those that it has opened.</summary>
internal sealed class ArchiveSet : IDisposable
{
    private readonly List<Archive> _opened = [];

    /// <summary>The archive that a file on disk is, or null. Where any bytes are text, it needs an archive's extension too.</summary>
    public Archive? TryOpen(InputFile file, ReadOptions options)
    {
        if (file.Member is not null || (FormatChoice.TakesAnyFile(options) && !FileNames.IsArchive(file.Path)) || !file.CanLookAt())
        {
            return null;
        }

        Archive? archive = file.Peek(start => Archive.IsZip(start) || Archive.IsTar(start) ? new Archive(file.Path, Archive.IsZip(start)) : null);
        _opened.AddRange(archive is null ? [] : [archive]);
        return archive;
    }

    /// <summary>Finds again the members of archives among files that are known only by their paths.</summary>
    public List<Source> FindMembers(List<Source> sources, ReadOptions options)
    {
        Dictionary<string, ArchiveMember> members = [];
        HashSet<string> listed = [];
        InputFile Find(InputFile file)
        {
            string? holder = file.Path;
            while (!string.IsNullOrEmpty(holder) && !Path.Exists(holder))
            {
                holder = Path.GetDirectoryName(holder);
            }

            if (holder != file.Path && File.Exists(holder) && listed.Add(holder) && TryOpen(new InputFile(file.Path[..holder.Length]), options) is { } archive)
            {
                archive.List().Where(member => !member.IsLink).ToList().ForEach(member => members[member.Path] = member);
            }

            return members.TryGetValue(file.Path, out ArchiveMember? found) ? new InputFile(file.Path, options.Alphabet == Alphabet.Text) { Member = found } : file;
        }

        return sources.ConvertAll(source => source with { Files = source.Files.ConvertAll(Find) });
    }

    public void Dispose() => _opened.ForEach(archive => archive.Dispose());
}
