using Succinct.Input.Packing;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Input.Reading;

/// <summary>Input that has been read and measured. Where its letters were kept, it can become a <see cref="Corpus"/>.</summary>
internal sealed class StagedInput(FileStager stager) : IDisposable
{
    public required List<StagedSource> Sources { get; init; }

    public required TextKind Kind { get; init; }

    public required IReadOnlyList<Database> Databases { get; init; }

    public required ReadReport Report { get; init; }

    /// <summary>Each document's group, if a table overrides the databases of the sources.</summary>
    public int[]? GroupOfDocument { get; init; }

    public Strata? Strata { get; init; }

    public Trait? Trait { get; init; }

    /// <summary>The memory that reading took beside the sequences.</summary>
    public ReadingCost Cost { get; init; }

    public TextShape Shape => TextShape.Sum(Sources.Select(source => source.Shape));

    /// <summary>The size of the parse, which is an estimate where the letters were not kept; null where none was made.</summary>
    public ParseShape? Parse => stager.Phrases?.ShapeWith(Sources.SelectMany(source => source.Files).SelectMany(file => file.Entries).Sum(run => run.Entries));

    /// <summary>What a saved index took while its documents were read.</summary>
    public long SavedBytes { get; set; }

    public FileStager Stager => stager;

    public bool HoldsLetters => !stager.HasDiscarded;

    /// <summary>Builds the corpus. This drains the staged letters, so it can be called only once.</summary>
    /// <param name="keepsParse">Whether DNA that was parsed stays so. Otherwise it is written out as a packed text.</param>
    public Corpus ToCorpus(bool keepsParse = false)
    {
        if (!HoldsLetters)
        {
            throw new InvalidOperationException("The sequences were measured but not kept.");
        }

        using FileStager? sorted = SamplePieces.AreInTurn(Sources) ? null : stager.Fresh();
        using CorpusAssembler parts = sorted is null ? Assemble(Sources, stager, keepsParse) : Assemble(SortInto(sorted, keepsParse), sorted, keepsParse);
        GroupOfDocument?.AsSpan(0, parts.DatabaseOfDocument.Length).CopyTo(parts.DatabaseOfDocument);
        Corpus corpus = parts.ToCorpus(Kind.Alphabet, Databases, Report);
        (corpus.ReadingCost, corpus.Trait) = (Cost, Trait);
        corpus.Strata = Strata is null ? null : Strata with { CellOfDocument = Strata.CellOfDocument[..corpus.DatabaseOfDocument.Length] };
        return corpus;
    }

    public void Dispose() => stager.Dispose();

    private CorpusAssembler Assemble(List<StagedSource> sources, FileStager holder, bool keepsParse) =>
        new(sources, Kind.BothStrands, holder.Phrases is { } phrases ? new StagedParse(phrases, keepsParse, holder.Job) : null);

    /// <summary>Brings together the records of samples that were interleaved. They are assembled as they were read, and then copied in order.</summary>
    private List<StagedSource> SortInto(FileStager sorted, bool keepsParse)
    {
        StagedFile[] wanted = [.. Sources.SelectMany(source => source.Files)], asRead = [.. wanted.OrderBy(file => file.Turn)];
        using CorpusAssembler parts = Assemble([new StagedSource("", 0, asRead)], stager, keepsParse);
        using Corpus corpus = parts.ToCorpus(Kind.Alphabet, [], Report);
        stager.Dispose();

        int records = 0;
        Dictionary<StagedFile, (int, int)> ranges = asRead.ToDictionary(file => file, file => (records, records += (int)file.Records));
        Queue<StagedFile> copies = new(EarlierCorpus.StageRecords(corpus, [.. wanted.Select(file => ranges[file])], sorted));
        return Sources.ConvertAll(source => source with { Files = Array.ConvertAll(source.Files, _ => copies.Dequeue()) });
    }
}

/// <summary>The settings for one pass over the input.</summary>
/// <param name="Allowance">The most bytes of sequences and names to keep. Past it, they are only measured.</param>
/// <param name="Hashes">Whether to work out the digests of records.</param>
/// <param name="OnPipe">If set, a file that cannot be read twice is refused with the exception that this creates from its name.</param>
/// <param name="Parsing">If set, DNA is cut into phrases as it is read, and is never held whole.</param>
/// <param name="Scanners">If set, it makes a scanner for each thread, which takes the letters in place of a text. It needs DNA or protein.</param>
internal sealed record Staging(
    long Allowance = long.MaxValue,
    bool Hashes = false,
    Func<string, Exception>? OnPipe = null,
    ParsePolicy? Parsing = null,
    Func<IRecordScanner>? Scanners = null)
{
    /// <summary>Is told how many sources are documents, before any of them is read.</summary>
    public Action<long>? OnFound { get; init; }
}
