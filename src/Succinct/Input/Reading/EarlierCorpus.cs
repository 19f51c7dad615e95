using System.Text;
using Succinct.Basics;
using Succinct.Input.Packing;
using Succinct.Input.Sources;
using Succinct.Text;

namespace Succinct.Input.Reading;

/// <summary>Reads the documents of a saved index again, as if from their files, so that more can be added to them.</summary>
internal static class EarlierCorpus
{
    private const int ChunkLetters = 1 << 16;

    /// <summary>Puts a saved corpus before input that has just been read. A database whose name is taken gains a number.</summary>
    public static StagedInput Prepend(Corpus earlier, StagedInput added)
    {
        Catalog catalog = earlier.Catalog;
        List<(int FirstRecord, int EndRecord, int Document)> groups = Groups(earlier);
        StagedFile[] files = StageRecords(earlier, groups.ConvertAll(group => (group.FirstRecord, group.EndRecord)), added.Stager);
        string? NameOf(int document) => HasOwnName(catalog, document) ? Encoding.UTF8.GetString(catalog.DocumentName(document)) : null;
        List<StagedSource> sources =
        [
            .. groups.Select((group, i) => new StagedSource(NameOf(group.Document), earlier.DatabaseOfDocument[group.Document], [files[i]])),
            .. added.Sources.Select(source => source with { Database = source.Database + earlier.Databases.Count }),
        ];
        ReadReport report = added.Report;
        return new StagedInput(added.Stager)
        {
            Sources = sources,
            Kind = earlier.Kind with { Letters = CorpusAssembler.LettersOf(sources).Length },
            Databases = Join(earlier.Databases, added.Databases),
            Report = new ReadReport(
                report.Files + 1, report.Records + catalog.RecordCount, alphabetDetected: false,
                report.Notes, [.. report.Warnings, .. Repeats(sources, groups.Count)])
            {
                Paths = report.Paths,
            },
            Cost = added.Cost with
            {
                Files = added.Cost.Files + groups.Count,
                BookkeepingBytes = added.Cost.BookkeepingBytes + files.Sum(file => file.ShiftBytes),
            },
        };
    }

    /// <summary>Stages each group of neighbouring records as if it were a file.</summary>
    public static StagedFile[] StageRecords(Corpus earlier, List<(int FirstRecord, int EndRecord)> groups, FileStager stager)
    {
        Catalog catalog = earlier.Catalog;
        return stager.Stage(groups.Count, (group, sink, advance) =>
        {
            sink.BeginFile("the saved index");
            byte[] chunk = System.Buffers.ArrayPool<byte>.Shared.Rent(ChunkLetters);
            for (int record = groups[group].FirstRecord; record < groups[group].EndRecord; record++)
            {
                sink.BeginRecord(catalog.RecordName(record), record + 1);
                if (sink is SymbolSink spelled && GivenText.SegmentOf(earlier, record) is int segment)
                {
                    spelled.Restore(earlier.Text, segment, advance);
                    continue;
                }

                for (long done = 0; done < catalog.RecordLengths[record]; done += ChunkLetters)
                {
                    Span<byte> letters = chunk.AsSpan(0, (int)Math.Min(ChunkLetters, catalog.RecordLengths[record] - done));
                    RecordText.Copy(earlier, record, done, letters);
                    sink.Append(letters);
                    advance();
                }
            }

            System.Buffers.ArrayPool<byte>.Shared.Return(chunk);
            return sink.EndFile();
        });
    }

    private static bool HasOwnName(Catalog catalog, int document) => catalog.DocumentNames[document] >= catalog.RecordCount;

    /// <summary>Each named document is a group, and so is each run of records that are documents of one database.</summary>
    private static List<(int FirstRecord, int EndRecord, int Document)> Groups(Corpus corpus)
    {
        Catalog catalog = corpus.Catalog;
        List<(int FirstRecord, int EndRecord, int Document)> groups = [];
        for (int document = 0, record = 0; document < catalog.DocumentCount; document++)
        {
            int first = record;
            while (record < catalog.RecordCount && catalog.RecordDocuments[record] == document)
            {
                record++;
            }

            bool continuesRun = document > 0 && !HasOwnName(catalog, document) && !HasOwnName(catalog, document - 1)
                && corpus.DatabaseOfDocument[document] == corpus.DatabaseOfDocument[document - 1];
            if (continuesRun)
            {
                groups[^1] = groups[^1] with { EndRecord = record };
            }
            else
            {
                groups.Add((first, record, document));
            }
        }

        return groups;
    }

    private static Database[] Join(IReadOnlyList<Database> earlier, IReadOnlyList<Database> added)
    {
        Limits.Check(earlier.Count + added.Count, Limits.Databases, "databases");
        HashSet<string> taken = [.. earlier.Select(database => database.Name)];
        return [.. earlier, .. added.Select(database => database with { Name = InputPlan.TakeUnusedName(database.Name, taken) })];
    }

    private static string[] Repeats(List<StagedSource> sources, int earlierSources)
    {
        string[] repeated = [.. sources.Skip(earlierSources).Select(source => source.Name).Intersect(sources.Take(earlierSources).Select(source => source.Name)).OfType<string>()];
        return repeated.Length == 0 ? [] : [$"The saved index has these sample names already, and each now counts twice: {Wording.Some(repeated)}."];
    }
}
