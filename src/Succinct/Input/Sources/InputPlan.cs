using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Streams;

namespace Succinct.Input.Sources;

/// <summary>The databases and files that the arguments name, all found before any is read in full.</summary>
internal sealed class InputPlan(ReadOptions options, Remarks remarks, CancellationToken cancellation) : IDisposable
{
    private const int MostMissingShown = 100;
    private const long LayoutCodeBytes = 4 << 20;

    private readonly List<InputFile> _files = [];
    private readonly List<InputFile> _looseFiles = [];
    private readonly List<string> _missing = [];
    private readonly LayoutRemarks _layout = new();
    private readonly ArchiveSet _archives = new();
    private readonly HashSet<string> _namesTaken = [];

    public List<string> DatabaseNames { get; } = [];

    /// <summary>The file or folder of each database, as named in messages.</summary>
    public List<string> DatabaseOrigins { get; } = [];

    public List<Source> Sources { get; } = [];

    /// <summary>The memory of the files that were found and are not read, and of the code that sorts out all but plain layouts.</summary>
    public long LayoutBytes => (1024L * _layout.PassedOver) + (_layout.IsPlain && _files.TrueForAll(file => file.Seen is null && file.Member is null) ? 0 : LayoutCodeBytes);

    public void Add(IReadOnlyList<string> arguments)
    {
        CheckDatabaseCount(arguments.Count);
        int fromStandardInput = options.Groups?.Path == InputFile.StandardInput ? 1 : 0;
        foreach (string argument in arguments)
        {
            if (Split(argument).Path == InputFile.StandardInput && ++fromStandardInput > 1)
            {
                throw new UsageException("Standard input ('-') can be read only once. Name a file or a pipe for the other.");
            }
        }

        foreach (string argument in arguments)
        {
            (string? name, string path) = Split(argument);
            AddDatabase(name, path);
        }

        Finish();
    }

    /// <summary>Adds a database for each stream, which is treated like a file of that name.</summary>
    public void Add(IReadOnlyList<(string Name, Stream Content)> streams)
    {
        CheckDatabaseCount(streams.Count);
        var seen = new HashSet<Stream>(ReferenceEqualityComparer.Instance);
        foreach ((string name, Stream content) in streams)
        {
            if (!seen.Add(content))
            {
                throw new UsageException($"{Wording.Printable(name)}: a stream can be read only once. Give each database its own.");
            }
        }

        foreach ((string name, Stream content) in streams)
        {
            InputFile file = NewFile(name, content);
            BeginDatabase(name, file);
            AddFile(file, documentName: name, isBare: false);
        }

        Finish();
    }

    public void Dispose()
    {
        _files.ForEach(file => file.Dispose());
        _archives.Dispose();
    }

    private static (string? Name, string Path) Split(string argument)
    {
        int cut = argument.IndexOf('=');
        return cut <= 0 || Path.Exists(argument) ? (null, argument) : (argument[..cut], argument[(cut + 1)..]);
    }

    private static string NameOf(string path, bool isFolder) =>
        path == InputFile.StandardInput ? "stdin"
        : !isFolder ? FileNames.Stem(path)
        : new DirectoryInfo(path).Name;

    private void CheckDatabaseCount(int count)
    {
        if (count == 0)
        {
            throw new UsageException("Name at least one database: a sequence file, a folder, an archive or a sample list.");
        }

        Limits.Check(options.Groups is null ? count : 0, Limits.Databases, "databases");
    }

    private void AddDatabase(string? name, string path)
    {
        bool isFolder = path != InputFile.StandardInput && Directory.Exists(path);
        if (!isFolder && path != InputFile.StandardInput && !InputFile.Exists(path))
        {
            _missing.Add($"{(path.Length == 0 ? "''" : Wording.Printable(path))}: no such file or folder");
            return;
        }

        InputFile file = NewFile(path);
        BeginDatabase(name ?? NameOf(path, isFolder), file);
        if (isFolder)
        {
            AddFound(NewSearch().OnDisk(path), file, "folder");
        }
        else
        {
            AddFile(file, documentName: NameOf(path, isFolder: false), isBare: name is null);
        }
    }

    /// <summary>Adds a database's name to those that are taken, with a number after it if it is among them already.</summary>
    public static string TakeUnusedName(string name, HashSet<string> taken)
    {
        string unique = name;
        for (int repeat = 2; !taken.Add(unique); repeat++)
        {
            unique = $"{name}_{repeat}";
        }

        return unique;
    }

    /// <summary>Starts the database that the next sources belong to.</summary>
    private void BeginDatabase(string name, InputFile origin)
    {
        DatabaseNames.Add(TakeUnusedName(name, _namesTaken));
        DatabaseOrigins.Add(origin.Name);
    }

    private FolderSearch NewSearch() => new(options, _archives, _layout, cancellation);

    /// <summary>Adds an archive, a list or a sequence file. One look tells which, since each opens the file and starts its decompressor.</summary>
    private void AddFile(InputFile file, string documentName, bool isBare)
    {
        bool mayBeArchive = options.Format != InputFormat.List && ArchiveSet.MayBeArchive(file, options);
        (Archive? archive, bool isList) = file.Peek<(Archive?, bool)>(start =>
            mayBeArchive && _archives.TryOpen(file, start) is { } opened ? (opened, false) : (null, FormatChoice.IsList(file, start, options)));
        if (archive is not null)
        {
            AddFound(NewSearch().InArchive(archive), file, "archive");
        }
        else if (isList)
        {
            AddList(file);
        }
        else if (options.Per == DocumentUnit.File)
        {
            AddSource(new FileSet(documentName, [file]) { IsNamed = file.IsStream });
            _looseFiles.AddRange(file.IsStream ? [] : [file]);
        }
        else
        {
            Sources.Add(new Source(null, DatabaseNames.Count - 1, [file]) { IsBareArgument = isBare });
        }
    }

    private void AddFound(List<FileSet> sets, InputFile origin, string kind)
    {
        if (sets.Count == 0)
        {
            string[] nearly = [.. _layout.FeaturesOnly.Concat(_layout.Unread).Concat(_layout.Links).Where(path => path.StartsWith(origin.Path, StringComparison.Ordinal))];
            throw new InputException($"{origin.Name}: the {kind} has no FASTA, FASTQ, GenBank or EMBL file, and no GFF3 with its sequence, at any depth. "
                + (nearly.Length == 0 ? "Check the path." : $"Convert what it has to FASTA: {Wording.Some(nearly)}."));
        }

        // .NET reads bytes that are not UTF-8 as a replacement character, and then cannot open the file.
        _missing.AddRange(sets.SelectMany(set => set.Files).Where(file => file.Member is null && !InputFile.Exists(file.Path)).Select(
            file => file.Name + (file.Path.Contains('\uFFFD') ? ": the name is not UTF-8, so the file must be renamed" : ": the link leads to no file")));
        _files.AddRange(sets.SelectMany(set => set.Files));
        sets.ForEach(AddSource);
    }

    private void AddList(InputFile list)
    {
        List<ListEntry> entries = new SourceList(list, options, remarks, _layout).Read();
        _missing.AddRange(entries.SelectMany(entry => entry.Missing.Select(path => $"{list.Name}, line {entry.Line}: no such file: {Wording.Printable(path)}")));
        ListedSets.Gather(entries, path => NewFile(path), options, _layout).ForEach(AddSource);
    }

    private void AddSource(FileSet set) =>
        Sources.Add(new Source(options.Per is null or DocumentUnit.File ? set.Name : null, DatabaseNames.Count - 1, set.Files)
        {
            IsNamedByPath = !set.IsNamed,
        });

    private void Finish()
    {
        if (_missing.Count > 0)
        {
            throw MissingFiles();
        }

        RenameNamesakes();
        if (_looseFiles.Count > 1 && !FormatChoice.TakesAnyFile(options))
        {
            // Each of these is a database of its own, so mates among them cannot be joined.
            _layout.ApartInDoubt.AddRange(Mates.Join(_looseFiles, new LayoutRemarks()).Where(set => set.Files.Count > 1)
                .Select(set => string.Join(" + ", set.Files.Take(2).Select(file => file.Path))));
        }

        _layout.AddTo(remarks);
    }

    /// <summary>Gives their folders' names to files that are called <c>contigs.fasta</c> or the like, or that are all called the same.</summary>
    private void RenameNamesakes()
    {
        List<Source> unnamed = Sources.FindAll(source => source is { IsNamedByPath: true, Name: not null });
        HashSet<string> shared = [.. unnamed.GroupBy(source => DatabaseNames[source.Database], source => source.Name!)
            .Where(names => names.Count() > 1 && names.All(name => name == names.First())).Select(names => names.First())];
        List<Source> vague = unnamed.FindAll(source => FileSet.IsGeneric(source.Name!) || shared.Contains(source.Name!));
        if (vague.Count > 1)
        {
            string?[] folders = FolderNames.Choose(vague.ConvertAll(source => FolderNames.TrailOf(source.Files[0].Path)));
            for (int source = 0, next = 0; next < vague.Count; source++)
            {
                if (ReferenceEquals(Sources[source], vague[next]) && folders[next++] is { } folder)
                {
                    Sources[source] = Sources[source] with { Name = FolderNames.NameOf(folder) };
                }
            }
        }
    }

    private InputFile NewFile(string path, Stream? content = null)
    {
        _files.Add(new InputFile(path, anyBytes: options.Alphabet == Alphabet.Text, content));
        return _files[^1];
    }

    private InputException MissingFiles()
    {
        if (_missing.Count == 1)
        {
            return new InputException($"{_missing[0]}. Check the path.");
        }

        int shown = Math.Min(_missing.Count, MostMissingShown);
        string more = shown < _missing.Count ? $"\n  and {Wording.Number(_missing.Count - shown)} more" : "";
        return new InputException(
            $"{Wording.Count(_missing.Count, "file")} cannot be found. Check these paths:\n  {string.Join("\n  ", _missing[..shown])}{more}");
    }
}
