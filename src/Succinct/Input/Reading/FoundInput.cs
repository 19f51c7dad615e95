using Succinct.Basics;
using Succinct.Input.Groups;
using Succinct.Input.Packing;
using Succinct.Input.Sources;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>The sources of an input, each with the database that it counts in, whether an argument or a table says so.</summary>
/// <param name="Sources">In the order of the input. A file whose records lie in several databases has a source in each.</param>
/// <param name="Databases">Their documents do not yet count records that are documents of their own, unless a table named those.</param>
/// <param name="Remarks">What was said of the layout and the table.</param>
/// <param name="GroupColumn">The heading of the labels, if a table gave them.</param>
internal sealed record Division(List<Source> Sources, IReadOnlyList<Database> Databases, Remarks Remarks, string? GroupColumn);

/// <summary>Input whose files have been found, and whose alphabet is known. It can be read whole, or some sources at a time.</summary>
/// <remarks>It holds pipes open, with what was peeked of them.</remarks>
internal sealed class FoundInput : IDisposable
{
    private readonly InputPlan _plan;
    private readonly GroupFilter? _groups;
    private readonly Remarks _ofLayout = new();
    private Remarks _remarks;
    private AlphabetDetection? _detection;

    /// <param name="addDatabases">Adds the arguments or the streams.</param>
    /// <param name="options">Overrides for what is otherwise detected from the content.</param>
    /// <param name="job">Progress and cancellation.</param>
    public FoundInput(Action<InputPlan> addDatabases, ReadOptions options, Job job)
    {
        CheckStrand(options.Alphabet ?? Alphabet.Dna, options.Strand);
        if (options is { Gaps: GapHandling.Remove, Alphabet: not (null or Alphabet.Dna or Alphabet.Protein) })
        {
            throw new UsageException("--gaps remove needs DNA or protein, but the input is text. Leave --gaps out.");
        }

        job.Report(Phase.Reading, 0);
        (Options, _plan) = (options, new InputPlan(options, _ofLayout, job.Cancellation));
        try
        {
            addDatabases(_plan);
            _groups = options.Groups is null ? null : new GroupFilter(options.Groups, _plan.Sources);
            SelectSources();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ReadOptions Options { get; }

    /// <summary>Those that are to be read.</summary>
    public List<Source> Sources { get; private set; }

    public Alphabet Alphabet => Options.Alphabet ?? _detection!.Alphabet;

    /// <summary>The file or folder of each argument, as named in messages.</summary>
    public IReadOnlyList<string> Origins => _plan.DatabaseOrigins;

    public static InputException NoRecordIn(string origin) => new($"{origin}: there is no record in it. Check the step that made it.");

    /// <summary>Reads all of it.</summary>
    public StagedInput Stage(Job job, Staging staging) => TryStage(job, staging) ?? Stage(job, staging);

    /// <summary>The same, but null where the records' names showed that the table has its samples in another column, and all must be read anew.</summary>
    public StagedInput? TryStage(Job job, Staging staging) => With(job, staging, stager =>
    {
        staging.OnFound?.Invoke(Sources.Count(source => source.Name is not null));
        List<StagedSource> staged = stager.Stage(Sources, _groups is null ? null : _groups.Keeps);
        if (_groups?.FindsSamplesElsewhere(staged) == true)
        {
            stager.Dispose();
            SelectSources();
            return null;
        }

        Remarks remarks = Copy(_remarks);
        DescribeLetters(staged, remarks);
        ReadSummary.DescribeRepeats(Sources, regrouped: _groups is not null, remarks);
        InputDoubts.Describe(Sources, staged, Alphabet, Options, remarks);
        Grouping? grouping = _groups?.Regroup(staged, remarks);
        IReadOnlyList<Database> databases = grouping?.Databases ?? CorpusReader.CountDocuments(_plan.DatabaseNames, staged);
        int empty = databases.ToList().FindIndex(database => database.Documents == 0);
        return empty < 0 ? Staged(stager, Sources, staged, databases, remarks, grouping?.Column, grouping) : throw NoRecordIn(Origins[empty]);
    });

    /// <summary>Tells each source's database before any is read for its letters. Where a table names records, it reads their names.</summary>
    /// <remarks>That would use up a pipe. Samples within files cannot be the documents.</remarks>
    public Division Divide(Job job)
    {
        bool needsNames = _groups is not null && Sources.Exists(source => source.Name is null);
        using StagedInput? named = needsNames ? Stage(job, new Staging(Allowance: -1)) : null;
        List<StagedSource> staged = named?.Sources ?? Sources.ConvertAll(source => new StagedSource(source.Name, source.Database, []));
        Remarks remarks = Copy(_remarks);
        ReadSummary.DescribeRepeats(Sources, regrouped: _groups is not null, remarks);
        if (_groups?.Regroup(staged, remarks) is not { } grouping)
        {
            return new Division(Sources, CorpusReader.CountDocuments(_plan.DatabaseNames, staged), remarks, null);
        }

        var databases = new Queue<int>(grouping.DatabaseOfDocument);
        IEnumerable<Source> InDatabases(Source source, StagedSource read) => source.Name is not null ? [source with { Database = databases.Dequeue() }]
            : read.Files.SelectMany(file => file.Kept).ToLookup(_ => databases.Dequeue())
                .Select(names => source with { Database = names.Key, Samples = [.. names] });
        return new Division([.. Sources.Zip(staged, InDatabases).SelectMany(sources => sources)], grouping.Databases, remarks, grouping.Column);
    }

    /// <summary>Reads the sources of one database of a division. Its report also has the division's remarks.</summary>
    public StagedInput Stage(Division division, int database, Job job, Staging staging) => With(job, staging, stager =>
    {
        List<Source> sources = division.Sources.FindAll(source => source.Database == database);
        List<StagedSource> staged = stager.Stage(sources, null);
        Remarks remarks = Copy(division.Remarks);
        DescribeLetters(staged, remarks);
        InputDoubts.Describe(sources, staged, Alphabet, Options, remarks);
        Database[] databases = [.. division.Databases];
        databases[database] = CorpusReader.CountDocuments([.. databases.Select(each => each.Name)], staged)[database];
        return databases[database].Documents > 0 ? Staged(stager, sources, staged, databases, remarks, division.GroupColumn)
            : throw NoRecordIn(Origins[database]);
    });

    /// <summary>Checks and measures some sources as any reading does, but keeps none of their letters.</summary>
    /// <param name="sources">What the remarks speak of.</param>
    /// <param name="sliced">The same, with any file in the slices that are to be read.</param>
    /// <param name="scanners">Makes what each thread gives its letters to.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public (TextShape Shape, Remarks Remarks) Pass(List<Source> sources, List<Source> sliced, Func<IRecordScanner>? scanners, Job job)
    {
        using var stager = new FileStager(Options, Alphabet, _detection, job, new Staging(Allowance: -1, Scanners: scanners));
        List<StagedSource> staged = stager.Stage(sliced, null);
        var remarks = new Remarks();
        DescribeLetters(staged, remarks);
        InputDoubts.Describe(sources, staged, Alphabet, Options, remarks);
        return (TextShape.Sum(staged.Select(source => source.Shape)), remarks);
    }

    public void Dispose() => _plan.Dispose();

    private static Remarks Copy(Remarks remarks) => new() { Notes = [.. remarks.Notes], Warnings = [.. remarks.Warnings] };

    private static void CheckStrand(Alphabet alphabet, Strand? strand)
    {
        if (strand == Strand.Both && alphabet != Alphabet.Dna)
        {
            throw new UsageException($"--strand both needs DNA, but the input is {(alphabet.IsText() ? "text" : "protein")}. Leave --strand out.");
        }
    }

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Sources), nameof(_remarks))]
    private void SelectSources()
    {
        _remarks = Copy(_ofLayout);
        Sources = AssemblyTwins.KeepOneOfEach(_plan.Sources, _groups is null ? null : _groups.Keeps, _remarks);
        Sources = _groups?.Select(Sources) ?? Sources;
        _detection = Options.Alphabet is null ? AlphabetDetection.From([.. Sources.SelectMany(source => source.Files)], Options) : null;
        CheckStrand(Alphabet, Options.Strand);
    }

    /// <summary>The result takes over the stager.</summary>
    private T With<T>(Job job, Staging staging, Func<FileStager, T> stage)
    {
        var stager = new FileStager(Options, Alphabet, _detection, job, staging);
        try
        {
            return stage(stager);
        }
        catch
        {
            stager.Dispose();
            throw;
        }
    }

    private void DescribeLetters(List<StagedSource> staged, Remarks remarks)
    {
        ReadSummary.DescribeLetters(staged, Alphabet, remarks);
        ReadSummary.DescribeEmptyDocuments(staged, remarks);
    }

    private StagedInput Staged(
        FileStager stager, List<Source> sources, List<StagedSource> staged, IReadOnlyList<Database> databases,
        Remarks remarks, string? column, Grouping? grouping = null)
    {
        StagedFile[] stagedFiles = [.. staged.SelectMany(source => source.Files)];
        int files = sources.Sum(source => source.Files.Count);
        long bookkeeping = (_groups?.Bytes ?? 0) + _plan.LayoutBytes + stager.ExtraSinkBytes + (1024L * (stagedFiles.Length - files))
            + stagedFiles.Sum(file => (128L * file.Runs.Count) + file.ShiftBytes);
        return new StagedInput(stager)
        {
            Sources = staged,
            Kind = new TextKind(Alphabet, CorpusAssembler.LettersOf(staged).Length, Alphabet == Alphabet.Dna && Options.Strand != Strand.Forward),
            Databases = databases,
            GroupOfDocument = grouping?.DatabaseOfDocument,
            Strata = grouping?.Strata,
            Trait = grouping?.Trait,
            Report = new ReadReport(files, stagedFiles.Sum(file => file.Records), _detection is not null, remarks.Notes, remarks.Warnings)
            {
                GroupColumn = column,
                Symbols = Alphabet.IsDecoded() ? stagedFiles.Sum(file => file.Symbols) : null,
                Paths = [.. _plan.Sources.SelectMany(source => source.Files).Where(file => !file.IsStream).Select(file => file.StoredPath)],
            },
            Cost = new ReadingCost(files, bookkeeping, stagedFiles.Max(file => file.DecoderBytes)),
        };
    }
}
