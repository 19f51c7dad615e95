using Succinct.Basics;
using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>The databases and files that the arguments name, all found before any is read in full.</summary>
internal sealed class InputPlan(ReadOptions options, Remarks remarks) : IDisposable
{
    private const int MostMissingShown = 100;

    private readonly List<InputFile> _files = [];
    private readonly List<string> _missing = [];
    private readonly List<string> _passedOver = [];
    private readonly HashSet<string> _namesTaken = [];

    public List<string> DatabaseNames { get; } = [];

    /// <summary>The file or folder of each database, as named in messages.</summary>
    public List<string> DatabaseOrigins { get; } = [];

    public List<Source> Sources { get; } = [];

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

        RefuseMissingFiles();
        if (_passedOver.Count > 0)
        {
            remarks.Notes.Add($"Passed over what is not a sequence file: {Wording.Some(_passedOver)}.");
        }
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
            AddFileOrList(file, documentName: name);
        }

        RefuseMissingFiles();
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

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
            throw new UsageException("Name at least one database: a FASTA or FASTQ file, a folder or a sample list.");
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
            AddFolder(path);
        }
        else
        {
            AddFileOrList(file, documentName: NameOf(path, isFolder: false));
        }
    }

    /// <summary>Starts the database that the next sources belong to. A name that is taken gets a number.</summary>
    private void BeginDatabase(string name, InputFile origin)
    {
        string unique = name;
        for (int repeat = 2; !_namesTaken.Add(unique); repeat++)
        {
            unique = $"{name}_{repeat}";
        }

        DatabaseNames.Add(unique);
        DatabaseOrigins.Add(origin.Name);
    }

    private void AddFileOrList(InputFile file, string documentName)
    {
        if (file.Peek(start => FormatChoice.IsList(file, start, options)))
        {
            AddList(file);
        }
        else
        {
            AddSource(options.Per == DocumentUnit.File ? documentName : null, file);
        }
    }

    private void AddFolder(string folder)
    {
        string[] entries;
        try
        {
            entries = Directory.GetFileSystemEntries(folder);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: the folder cannot be listed. Make it readable.", exception);
        }

        Array.Sort(entries, StringComparer.Ordinal);
        int before = Sources.Count + _missing.Count;
        foreach (string path in entries)
        {
            InputFile file = NewFile(path);
            if (!FormatChoice.BelongsInFolder(file, options))
            {
                _passedOver.Add(path);
            }
            else if (InputFile.Exists(path))
            {
                AddSource(FileNames.Stem(path), file);
            }
            else
            {
                // .NET reads such bytes as a replacement character, and then cannot open the file.
                _missing.Add(file.Name + (path.Contains('\uFFFD') ? ": the name is not UTF-8, so the file must be renamed" : ": the link leads to no file"));
            }
        }

        if (Sources.Count + _missing.Count == before)
        {
            throw new InputException(
                $"{folder}: the folder has no FASTA or FASTQ file. Folders inside it are not searched; a sample list can name files anywhere.");
        }
    }

    private void AddList(InputFile list)
    {
        var named = new Dictionary<string, Source>();
        foreach (ListEntry entry in SourceList.Read(list, remarks))
        {
            if (!entry.Exists)
            {
                _missing.Add($"{list.Name}, line {entry.Line}: no such file: {Wording.Printable(entry.Path)}");
            }
            else if (entry.Name is null)
            {
                AddSource(FileNames.Stem(entry.Path), NewFile(entry.Path));
            }
            else if (named.TryGetValue(entry.Name, out Source? source))
            {
                source.Files.Add(NewFile(entry.Path));
            }
            else
            {
                named[entry.Name] = AddSource(entry.Name, NewFile(entry.Path));
            }
        }
    }

    private Source AddSource(string? name, InputFile file)
    {
        Sources.Add(new Source(options.Per == DocumentUnit.Record ? null : name, DatabaseNames.Count - 1, [file]));
        return Sources[^1];
    }

    private InputFile NewFile(string path, Stream? content = null)
    {
        _files.Add(new InputFile(path, anyBytes: options.Alphabet == Alphabet.Text, content));
        return _files[^1];
    }

    private void RefuseMissingFiles()
    {
        if (_missing.Count > 0)
        {
            throw MissingFiles();
        }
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
