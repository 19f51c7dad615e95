using System.Text;
using Succinct.Basics;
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
        using var input = new FoundInput(addDatabases, options, job);
        return input.Stage(job, staging);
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

    public static Database[] CountDocuments(List<string> names, List<StagedSource> staged)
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
}
