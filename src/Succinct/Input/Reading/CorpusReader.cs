using System.Text;
using Succinct.Basics;
using Succinct.Input.Groups;
using Succinct.Input.Packing;
using Succinct.Input.Sources;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Input.Reading;

/// <summary>Turns the databases that a user names into a <see cref="Corpus"/>.</summary>
/// <remarks>arguments → sources and files → lines → records, queued by each worker → one text, packed or parsed, and its catalog.</remarks>
internal static class CorpusReader
{
    /// <param name="arguments">Each <c>PATH</c>, <c>NAME=PATH</c> or <c>-</c>.</param>
    /// <param name="options">Overrides for what is otherwise detected from the content.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">A file is missing, broken or past a limit.</exception>
    /// <exception cref="UsageException">The options contradict each other or the data.</exception>
    public static Corpus Read(IReadOnlyList<string> arguments, ReadOptions options, Job job) => Read(plan => plan.Add(arguments), options, job);

    /// <summary>Reads each named stream as a database, and leaves it open.</summary>
    public static Corpus ReadStreams(IReadOnlyList<(string Name, Stream Content)> streams, ReadOptions options, Job job) =>
        Read(plan => plan.Add(streams), options, job);

    /// <summary>
    /// Reads, checks and measures all input. The sequences are kept only if they fit in the allowance of
    /// <paramref name="staging"/>.
    /// </summary>
    public static StagedInput Stage(IReadOnlyList<string> arguments, ReadOptions options, Job job, Staging staging) =>
        Stage(plan => plan.Add(arguments), options, job, staging);

    /// <summary>Reads some of the sources that an earlier reading found, into databases without names.</summary>
    public static StagedInput StageAgain(List<Source> sources, int databases, TextKind kind, ReadOptions options, Job job, Staging staging)
    {
        job.Report(Phase.Reading, 0);
        var stager = new FileStager(options, kind.Alphabet, null, job, staging);
        try
        {
            using var archives = new ArchiveSet();
            sources = options.Per == DocumentUnit.Sample ? SamplePieces.FilesOf(sources) : sources;
            List<StagedSource> staged = stager.Stage(archives.FindMembers(sources, options), null);
            return new StagedInput(stager)
            {
                Sources = staged,
                Kind = kind,
                Databases = CountDocuments([.. Enumerable.Repeat("", databases)], staged),
                Report = new ReadReport(0, 0, alphabetDetected: false, [], []),
            };
        }
        catch
        {
            stager.Dispose();
            throw;
        }
    }

    /// <summary>Makes each string a document of one record, named by its number in its database. The strand applies only to DNA.</summary>
    public static Corpus FromStrings(IReadOnlyList<(string Name, IReadOnlyList<string> Documents)> databases, Alphabet alphabet, Strand strand)
    {
        Limits.Check(databases.Count, Limits.Databases, "databases");
        using var sink = RecordSink.For(alphabet);
        var staged = new List<StagedSource>();
        var names = new List<string>();
        foreach ((string name, IReadOnlyList<string> documents) in databases)
        {
            staged.Add(new StagedSource(null, names.Count, [StageStrings(name, documents, sink)]));
            names.Add(name);
        }

        var remarks = new Remarks();
        ReadSummary.DescribeLetters(staged, alphabet, remarks);
        ReadSummary.DescribeEmptyDocuments(staged, remarks);
        using var parts = new CorpusAssembler(staged, alphabet == Alphabet.Dna && strand == Strand.Both);
        var report = new ReadReport(0, parts.Catalog.RecordCount, alphabetDetected: false, remarks.Notes, remarks.Warnings);
        return parts.ToCorpus(alphabet, CountDocuments(names, staged), report);
    }

    private static Corpus Read(Action<InputPlan> addDatabases, ReadOptions options, Job job)
    {
        using StagedInput input = Stage(addDatabases, options, job, new Staging(Parsing: ParsePolicy.Of(new IndexOptions())));
        return input.ToCorpus(keepsParse: input.Parse?.SavesWork(input.Shape.Slots, input.Databases.Count) ?? false);
    }

    private static StagedInput Stage(Action<InputPlan> addDatabases, ReadOptions options, Job job, Staging staging)
    {
        CheckStrand(options.Alphabet ?? Alphabet.Dna, options.Strand);
        if (options is { Gaps: GapHandling.Remove, Alphabet: not (null or Alphabet.Dna or Alphabet.Protein) })
        {
            throw new UsageException("--gaps remove needs DNA or protein, but the input is text. Leave --gaps out.");
        }

        job.Report(Phase.Reading, 0);
        var remarks = new Remarks();
        using var plan = new InputPlan(options, remarks, job.Cancellation);
        addDatabases(plan);
        return Stage(plan, options.Groups is null ? null : new GroupFilter(options.Groups, plan.Sources), options, job, staging, remarks);
    }

    private static StagedInput Stage(InputPlan plan, GroupFilter? groups, ReadOptions options, Job job, Staging staging, Remarks ofLayout)
    {
        var remarks = new Remarks { Notes = [.. ofLayout.Notes], Warnings = [.. ofLayout.Warnings] };
        List<Source> sources = AssemblyTwins.KeepOneOfEach(plan.Sources, groups is null ? null : groups.Keeps, remarks);
        sources = groups?.Select(sources) ?? sources;

        var files = new List<InputFile>();
        sources.ForEach(source => files.AddRange(source.Files));
        AlphabetDetection? detection = options.Alphabet is null ? AlphabetDetection.From(files, options) : null;
        Alphabet alphabet = options.Alphabet ?? detection!.Alphabet;
        CheckStrand(alphabet, options.Strand);

        var stager = new FileStager(options, alphabet, detection, job, staging);
        try
        {
            List<StagedSource> staged = stager.Stage(sources, groups is null ? null : groups.Keeps);
            if (groups?.FindsSamplesElsewhere(staged) == true)
            {
                stager.Dispose();
                return Stage(plan, groups, options, job, staging, ofLayout);
            }

            ReadSummary.DescribeLetters(staged, alphabet, remarks);
            ReadSummary.DescribeEmptyDocuments(staged, remarks);
            ReadSummary.DescribeRepeats(sources, regrouped: groups is not null, remarks);
            InputDoubts.Describe(sources, staged, alphabet, options, remarks);
            Grouping? grouping = groups?.Regroup(staged, remarks);
            StagedFile[] stagedFiles = [.. staged.SelectMany(source => source.Files)];
            long bookkeeping = (groups?.Bytes ?? 0) + plan.LayoutBytes + stager.ExtraSinkBytes + (1024L * (stagedFiles.Length - files.Count))
                + stagedFiles.Sum(file => (128L * file.Runs.Count) + file.ShiftBytes);
            return new StagedInput(stager)
            {
                Sources = staged,
                Kind = new TextKind(alphabet, CorpusAssembler.LettersOf(staged).Length, alphabet == Alphabet.Dna && options.Strand != Strand.Forward),
                Databases = grouping?.Databases ?? RefuseEmpty(CountDocuments(plan.DatabaseNames, staged), plan.DatabaseOrigins),
                GroupOfDocument = grouping?.DatabaseOfDocument,
                Strata = grouping?.Strata,
                Trait = grouping?.Trait,
                Report = new ReadReport(files.Count, stagedFiles.Sum(file => file.Records), detection is not null, remarks.Notes, remarks.Warnings)
                {
                    GroupColumn = grouping?.Column,
                    Symbols = alphabet.IsDecoded() ? stagedFiles.Sum(file => file.Symbols) : null,
                    Paths = [.. plan.Sources.SelectMany(source => source.Files).Where(file => !file.IsStream).Select(file => file.Member?.Archive.Path ?? file.Path)],
                },
                Cost = new ReadingCost(files.Count, bookkeeping, stagedFiles.Max(file => file.DecoderBytes)),
            };
        }
        catch
        {
            stager.Dispose();
            throw;
        }
    }

    private static StagedFile StageStrings(string name, IReadOnlyList<string> documents, RecordSink sink)
    {
        sink.BeginFile(name);
        for (int i = 0; i < documents.Count; i++)
        {
            try
            {
                sink.BeginRecord([], i + 1);
                sink.Append(Encoding.UTF8.GetBytes(documents[i]));
            }
            catch (LineFaultException fault)
            {
                throw new InputException($"{name}, document {i + 1}: {fault.Message}");
            }
        }

        return sink.EndFile();
    }

    private static void CheckStrand(Alphabet alphabet, Strand? strand)
    {
        if (strand == Strand.Both && alphabet != Alphabet.Dna)
        {
            throw new UsageException($"--strand both needs DNA, but the input is {(alphabet.IsText() ? "text" : "protein")}. Leave --strand out.");
        }
    }

    private static Database[] CountDocuments(List<string> names, List<StagedSource> staged)
    {
        long[] counts = new long[names.Count];
        foreach (StagedSource source in staged)
        {
            counts[source.Database] += source.Shape.Documents;
            Limits.Check(counts[source.Database], Limits.Items, "documents");
        }

        var databases = new Database[names.Count];
        for (int i = 0; i < databases.Length; i++)
        {
            databases[i] = new Database(names[i], (int)counts[i]);
        }

        return databases;
    }

    private static Database[] RefuseEmpty(Database[] databases, List<string> origins)
    {
        int empty = Array.FindIndex(databases, database => database.Documents == 0);
        return empty < 0 ? databases : throw new InputException($"{origins[empty]}: there is no record in it. Check the step that made it.");
    }
}
