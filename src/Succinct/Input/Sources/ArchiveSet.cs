using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>Recognises archives, and closes those that it has opened.</summary>
internal sealed class ArchiveSet : IDisposable
{
    private readonly List<Archive> _opened = [];

    /// <summary>Whether a file lies on disk, as an archive must. Where any bytes are text, it needs an archive's extension too.</summary>
    public static bool MayBeArchive(InputFile file, ReadOptions options) =>
        file.Member is null && (!FormatChoice.TakesAnyFile(options) || FileNames.IsArchive(file.Path)) && file.CanLookAt();

    /// <summary>The archive that a file is, or null.</summary>
    public Archive? TryOpen(InputFile file, ReadOptions options) => MayBeArchive(file, options) ? file.Peek(start => TryOpen(file, start)) : null;

    /// <summary>The same for a file that <see cref="MayBeArchive"/>, given its first bytes.</summary>
    public Archive? TryOpen(InputFile file, ReadOnlySpan<byte> start)
    {
        Archive? archive = Archive.IsZip(start) || Archive.IsTar(start) ? new Archive(file.Path, Archive.IsZip(start)) : null;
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
