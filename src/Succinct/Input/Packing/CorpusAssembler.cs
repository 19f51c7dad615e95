using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Input.Packing;

/// <summary>The table that the sinks filled, whether the text is to stay a parse, and the threads that put it together.</summary>
internal sealed record StagedParse(PhraseTable Phrases, bool IsKept, Job Job);

/// <summary>Drains the sinks, in input order, into a text and a catalog of exactly the right size.</summary>
internal sealed class CorpusAssembler : IDisposable
{
    private readonly AllocationGroup _memory = new();
    private readonly IText _text;
    private readonly NativeBuffer<long> _segmentEnds;
    private readonly NativeBuffer<int> _segmentDocuments;
    private readonly NativeBuffer<byte> _namePool;
    private readonly PackedColumn<long> _nameEnds;
    private readonly PackedColumn<int> _documentNames;
    private readonly PackedColumn<int> _recordDocuments;
    private readonly PackedColumn<long> _recordLengths;
    private readonly PackedColumn<int> _segmentRecords;
    private readonly PackedColumn<long> _segmentOffsets;
    private readonly IReadOnlyList<StagedSource> _sources;
    private int _records;
    private int _segments;
    private int _documents;
    private long _nameBytes;
    private long _slots;
    private bool _handedOver;

    /// <param name="sources">What was read.</param>
    /// <param name="bothStrands">Whether reverse complements count.</param>
    /// <param name="parse">What the sinks made of DNA, if they cut it into phrases.</param>
    public CorpusAssembler(IReadOnlyList<StagedSource> sources, bool bothStrands, StagedParse? parse = null)
    {
        _sources = sources;
        var totals = TextShape.Sum(sources.Select(source => source.Shape));
        long namedSources = sources.Count(source => source.Name is not null);
        Limits.Check(totals.Records, Limits.Items, "records");
        Limits.Check(totals.Documents, Limits.Items, "documents");
        Limits.Check(totals.Segments, Limits.Items, "unbroken stretches");
        Limits.Check(bothStrands ? 2 * totals.Slots : totals.Slots, parse is { IsKept: true } ? Limits.ParsedSymbols : Limits.Symbols, "symbols");

        DatabaseOfDocument = new int[totals.Documents];
        _segmentEnds = _memory.Allocate<long>(totals.Segments);
        _segmentDocuments = _memory.Allocate<int>(totals.Segments);
        _namePool = _memory.Allocate<byte>(totals.NameBytes);
        Catalog = new Catalog
        {
            Names = new NameList(_namePool, _nameEnds = _memory.Add(() => new PackedColumn<long>(totals.Records + namedSources)), isCoded: true),
            DocumentNames = _documentNames = _memory.Add(() => new PackedColumn<int>(totals.Documents)),
            RecordDocuments = _recordDocuments = _memory.Add(() => new PackedColumn<int>(totals.Records)),
            RecordLengths = _recordLengths = _memory.Add(() => new PackedColumn<long>(totals.Records)),
            SegmentRecords = _segmentRecords = _memory.Add(() => new PackedColumn<int>(totals.Segments)),
            SegmentOffsets = _segmentOffsets = _memory.Add(() => new PackedColumn<long>(totals.Segments)),
        };
        _text = _memory.Add<IText>(() =>
        {
            FillCatalog(sources, firstFileName: (int)totals.Records);
            byte[] letters = LettersOf(sources);
            SegmentMap segments = _memory.Add(() => new SegmentMap(_segmentEnds, _segmentDocuments, bothStrands));
            return parse is { IsKept: true } ? ParseAssembler.ToParsedText(parse.Phrases, RunsOf(sources), segments, parse.Job)
                : sources is [{ Files: [{ Sink: DnaSink { Scanner: not null } }, ..] }, ..] ? new ScannedText(segments)
                : new PackedText(PackLetters(sources, letters, parse), letters, segments);
        });
    }

    public Catalog Catalog { get; }

    public int[] DatabaseOfDocument { get; }

    /// <summary>Transfers ownership of the text and the catalog to a new corpus.</summary>
    public Corpus ToCorpus(Alphabet alphabet, IReadOnlyList<Database> databases, ReadReport report)
    {
        if (alphabet.IsDecoded() && _text is PackedText packed)
        {
            packed.Symbols = new SymbolMap(packed, alphabet, SymbolSink.MoveShifts([.. _sources.SelectMany(source => source.Files)]));
        }

        _handedOver = true;
        return new Corpus(alphabet, _text, databases, DatabaseOfDocument, Catalog, report);
    }

    public void Dispose()
    {
        if (!_handedOver)
        {
            _memory.Dispose();
        }
    }

    public static byte[] LettersOf(IReadOnlyList<StagedSource> sources)
    {
        bool[] occurs = new bool[256];
        var sinks = new HashSet<RecordSink>();
        foreach (StagedSource source in sources)
        {
            foreach (StagedFile file in source.Files)
            {
                if (sinks.Add(file.Sink))
                {
                    file.Sink.MarkLetters(occurs);
                }
            }
        }

        var letters = new List<byte>();
        for (int letter = 0; letter < occurs.Length; letter++)
        {
            if (occurs[letter])
            {
                letters.Add((byte)letter);
            }
        }

        // Even a text with no segments needs an alphabet.
        return letters.Count > 0 ? letters.ToArray() : [(byte)'A'];
    }

    private static EntryRun[] RunsOf(IReadOnlyList<StagedSource> sources) => [.. sources.SelectMany(source => source.Files).SelectMany(file => file.Entries)];

    private NativeBuffer<ulong> PackLetters(IReadOnlyList<StagedSource> sources, byte[] letters, StagedParse? parse)
    {
        int bits = PackedText.BitsFor(letters.Length);
        NativeBuffer<ulong> words = _memory.Allocate<ulong>((_slots * bits / 64) + 2);
        if (parse is not null)
        {
            ParseAssembler.Expand(parse.Phrases, RunsOf(sources), words, parse.Job);
            return words;
        }

        byte[] codes = new byte[256];
        for (int code = 0; code < letters.Length; code++)
        {
            codes[letters[code]] = (byte)code;
        }

        var writer = new BitWriter(words);
        foreach (StagedSource source in sources)
        {
            foreach (StagedFile file in source.Files)
            {
                file.Sink.MoveLetters(file, ref writer, codes, bits);
            }
        }

        return words;
    }

    private void FillCatalog(IReadOnlyList<StagedSource> sources, int firstFileName)
    {
        int name = firstFileName;
        foreach (StagedSource source in sources)
        {
            if (source.Name is not null)
            {
                AddDocument(name++, source.Database);
            }

            foreach (StagedFile file in source.Files)
            {
                MoveRecords(file, source);
            }
        }

        foreach (StagedSource source in sources)
        {
            if (source.Name is not null)
            {
                AddToPool(source.NameEntry);
                _nameEnds.Add(_nameBytes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddDocument(int name, int database)
    {
        _documentNames.Add(name);
        DatabaseOfDocument[_documents++] = database;
    }

    private void AddToPool(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_namePool.Slice(_nameBytes, bytes.Length));
        _nameBytes += bytes.Length;
    }

    private void MoveRecords(StagedFile file, StagedSource source)
    {
        long nameEnd = _nameBytes;
        for (long end = _nameBytes + file.NameBytes; _nameBytes < end;)
        {
            AddToPool(file.Sink.Names.Dequeue(end - _nameBytes));
        }

        for (long last = _records + file.Records; _records < last; _records++)
        {
            if (source.Name is null)
            {
                AddDocument(_records, source.Database);
            }

            (NativeQueue<byte> records, NativeQueue<byte> segments) = (file.Sink.Records, file.Sink.Segments);
            _recordDocuments.Add(_documents - 1);
            _recordLengths.Add(records.DequeueNumber());
            _nameEnds.Add(nameEnd += records.DequeueNumber());
            for (long end = _segments + records.DequeueNumber(); _segments < end; _segments++)
            {
                _segmentRecords.Add(_records);
                _segmentOffsets.Add(segments.DequeueNumber());
                _slots += segments.DequeueNumber() + 1;
                _segmentEnds[_segments] = _slots - 1;
                _segmentDocuments[_segments] = _documents - 1;
            }
        }
    }
}
