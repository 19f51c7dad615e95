using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Succinct.Basics;

namespace Succinct.Input.Streams;

/// <summary>A file in an archive.</summary>
/// <param name="Archive">What holds it.</param>
/// <param name="Position">Its number among the archive's entries.</param>
/// <param name="Name">Its path inside, with <c>/</c> between folders.</param>
/// <param name="IsLink">Whether it only points to another file.</param>
internal sealed record ArchiveMember(Archive Archive, int Position, string Name, bool IsLink)
{
    public string Path => $"{Archive.Path}/{Name}";
}

/// <summary>A zip or tar file whose members are streamed one at a time, and never unpacked. It is not thread-safe.</summary>
/// <remarks>A tar can only be read forwards, so opening an earlier member starts it again.</remarks>
internal sealed class Archive(string path, bool isZip) : IDisposable
{
    private const int TarSignatureOffset = 257;
    private const int TarHeaderBytes = 512;
    private const long BytesPerZipEntry = 1024;
    private const int DosCodePage = 437;

    private FileStream? _file;
    private FileStamp? _stamp;
    private ZipArchive? _zip;
    private ZipArchive? _zipWithDosNames;
    private DecompressingStream? _decompressed;
    private Stream? _content;
    private TarReader? _tar;
    private TarEntry? _entry;
    private int _position = -1;
    private bool _isEntryUsed;
    private long _decoderBytes;

    public string Path => path;

    public bool IsSequential => !isZip;

    /// <summary>What reading keeps in memory: a zip's directory, or the decompressor around a tar.</summary>
    public long DecoderBytes => Math.Max(_decoderBytes, _decompressed?.DecoderBytes ?? 0);

    public static bool IsZip(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    public static bool IsTar(ReadOnlySpan<byte> start) => start.Length > TarSignatureOffset && start[..TarSignatureOffset].Contains((byte)0)
        && (start[TarSignatureOffset..].StartsWith("ustar"u8) || HasTarChecksum(start));

    /// <summary>The files, in stored order. Each can be opened at no cost while it is the current one.</summary>
    public IEnumerable<ArchiveMember> List()
    {
        for (int position = 0; Guard(() => Describe(position)) is var (name, isLink); position++)
        {
            if (position == Limits.ArchiveEntries)
            {
                throw TooMany();
            }

            string clean = string.Join('/', name.Split('/', '\\').Where(part => part is not ("" or ".")));
            if (clean.Length > 0 && name[^1] is not ('/' or '\\'))
            {
                yield return new ArchiveMember(this, position, clean, isLink);
            }
        }

        // A compressed tar has its checksum at the very end.
        _content?.CopyTo(Stream.Null);
        Dispose();
    }

    /// <summary>A member's content, which is valid until another is opened.</summary>
    public Stream Open(ArchiveMember member) => Guard(() =>
    {
        if (isZip)
        {
            ZipArchiveEntry stored = Zip().Entries[member.Position];
            return stored.IsEncrypted
                ? throw new InputException($"{Wording.Printable(member.Path)}: the file is encrypted. Unpack the archive and name the folder.")
                : new MemberStream(stored.Open(), stored.Length, stored.Crc32, Damaged);
        }

        TarEntry entry = MoveTo(member.Position) ?? throw new EndOfStreamException();
        _isEntryUsed = true;
        return new MemberStream(entry.DataStream ?? Stream.Null, entry.Length, crc: null, Damaged);
    });

    /// <summary>Whether the open file differs from what it was when it was first opened.</summary>
    public bool HasChanged() => _file is not null && FileStamp.Of(_file) != _stamp;

    /// <summary>Closes the file. A later call opens it again.</summary>
    public void Dispose()
    {
        // The decompressor's figure must outlast it.
        _decoderBytes = DecoderBytes;
        Array.ForEach<IDisposable?>([_zipWithDosNames, _zip, _decompressed, _file], layer => layer?.Dispose());
        (_zipWithDosNames, _zip, _tar, _entry, _content, _decompressed, _file, _position) = (null, null, null, null, null, null, null, -1);
    }

    /// <summary>A tar of Unix version 7 has no signature. Its header holds the sum of its own bytes in octal, with that field counted as spaces.</summary>
    private static bool HasTarChecksum(ReadOnlySpan<byte> start)
    {
        const int FieldStart = 148, FieldEnd = 156;
        if (start.Length < TarHeaderBytes)
        {
            return false;
        }

        int sum = 0;
        for (int i = 0; i < TarHeaderBytes; i++)
        {
            sum += i is >= FieldStart and < FieldEnd ? ' ' : start[i];
        }

        return Encoding.ASCII.GetString(start[FieldStart..FieldEnd]).Trim(' ', '\0').TrimStart('0') == Convert.ToString(sum, 8);
    }

    /// <summary>An entry's name, which is empty for what is not a file; null past the last one.</summary>
    private (string Name, bool IsLink)? Describe(int position)
    {
        const int UnixLink = 0xA;
        if (isZip)
        {
            return Zip().Entries.ElementAtOrDefault(position) is { } stored ? (NameInZip(position), stored.ExternalAttributes >>> 28 == UnixLink) : null;
        }

        return MoveTo(position) switch
        {
            null => null,
            { EntryType: TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile } file => (file.Name, false),
            { EntryType: TarEntryType.SymbolicLink or TarEntryType.HardLink } link => (link.Name, true),
            _ => ("", false),
        };
    }

    /// <summary>A name without the UTF-8 flag is in code page 437. Unix tools write UTF-8 without the flag too, so that is tried first.</summary>
    private string NameInZip(int position)
    {
        string name = Zip().Entries[position].FullName;
        if (!name.Contains('\uFFFD'))
        {
            return name;
        }

        _zipWithDosNames ??= new ZipArchive(_file!, ZipArchiveMode.Read, leaveOpen: true, CodePagesEncodingProvider.Instance.GetEncoding(DosCodePage));
        return _zipWithDosNames.Entries[position].FullName;
    }

    private FileStream OpenFile()
    {
        _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        _stamp ??= FileStamp.Of(_file);
        return _file;
    }

    private ZipArchive Zip()
    {
        _zip ??= new ZipArchive(OpenFile(), ZipArchiveMode.Read);
        _decoderBytes = _zip.Entries.Count * BytesPerZipEntry;
        return _zip.Entries.Count <= Limits.ArchiveEntries ? _zip : throw TooMany();
    }

    private TarEntry? MoveTo(int position)
    {
        if (_tar is null || position < _position || (position == _position && _isEntryUsed))
        {
            Dispose();
            var stored = new PeekableStream(OpenFile(), DecompressingStream.SignatureBytes);
            _decompressed = DecompressingStream.TryOpen(stored, Wording.Printable(path));
            _content = (Stream?)_decompressed ?? stored;
            _tar = new TarReader(_content, leaveOpen: true);
        }

        for (; _position < position; _position++)
        {
            (_entry, _isEntryUsed) = (_tar.GetNextEntry(), false);
        }

        return _entry;
    }

    private T Guard<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            throw Damaged(exception);
        }
    }

    private InputException TooMany() =>
        new($"{Wording.Printable(path)}: the archive has more than {Wording.Number(Limits.ArchiveEntries)} entries, which is the limit. Unpack it and name the folder.");

    private InputException Damaged(Exception cause) => new(
        $"{Wording.Printable(path)}: the {(isZip ? "zip" : "tar")} archive is truncated or damaged, or is packed in a way that is not read. Fetch it again, or unpack it and name the folder.",
        cause);
}
