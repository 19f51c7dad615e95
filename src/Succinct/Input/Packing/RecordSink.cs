using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Input.Streams;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Input.Packing;

/// <summary>
/// Takes records from the parsers, cuts them into segments and queues them until the size of the whole text is known.
/// Not thread-safe: each worker has its own sink, which holds that worker's files in the order that it read them.
/// </summary>
internal abstract class RecordSink : IDisposable
{
    private const int LongestNameKept = 60;

    private readonly TandemProbe _tandems;
    private readonly NameCoder _nameCoder = new();

    /// <summary>The letters of the open segment.</summary>
    private long _stretch;
    private long _recordLength;
    private long _recordLine;
    private int _recordSegments;
    private int _nameBytes;
    private bool _recording;
    private Func<string, bool>? _wanted;
    private long[]? _ranges;
    private int _boundariesPassed;
    private long _recordNumber;
    private long _slotsBeforeRecord;
    private int _files;

    /// <summary>The letter counts of the open record. A sink may stop counting once the alphabet is certain.</summary>
    protected Composition RecordComposition;

    protected RecordSink() => _tandems = new TandemProbe(foldsCase: this is not TextSink);

    /// <summary>The entries of a <see cref="NameList"/>.</summary>
    public NativeQueue<byte> Names { get; } = new();

    /// <summary>Three numbers for each record: its length, the bytes of its name's entry, and its segments.</summary>
    public NativeQueue<byte> Records { get; } = new();

    /// <summary>Two numbers for each segment: its offset in its record, and its letters.</summary>
    public NativeQueue<byte> Segments { get; } = new();

    /// <summary>Called with each record's letter counts and header line, to check that it matches the detected alphabet.</summary>
    public Action<Composition, long>? CheckRecord { get; set; }

    /// <summary>If set, it is given the letters of DNA or protein. DNA is then not kept.</summary>
    public IRecordScanner? Scanner { get; set; }

    public RecordMeasurer? Measurer { get; set; }

    /// <summary>Whether an alignment's gaps are dropped as if they were not there.</summary>
    public bool RemovesGaps { get; set; }

    /// <summary>If set, a file ends wherever the sample in its records' names changes, and each piece but the last is added here.</summary>
    public List<StagedFile>? Pieces { get; set; }

    /// <summary>The size of the queues.</summary>
    public virtual long Bytes => Names.Bytes + Records.Bytes + Segments.Bytes;

    protected StagedFile Current { get; private set; } = null!;

    public static RecordSink For(Alphabet alphabet, PhraseTable? phrases = null, int spareThreads = 0) => alphabet switch
    {
        Alphabet.Dna => new DnaSink(phrases, spareThreads),
        Alphabet.Protein => new ProteinSink(),
        Alphabet.Characters or Alphabet.Words => new SymbolSink(alphabet),
        _ => new TextSink(),
    };

    /// <param name="name">The file's name in messages.</param>
    /// <param name="wanted">Which records to keep, by name or by sample; all when null.</param>
    /// <param name="ranges">Which records to keep, by number: ascending pairs of an inclusive start and an exclusive end.</param>
    public void BeginFile(string name, Func<string, bool>? wanted = null, long[]? ranges = null)
    {
        (Current, _wanted, _ranges, _boundariesPassed, _recordNumber) = (new StagedFile(name, this) { Turn = _files++ }, wanted, ranges, 0, -1);
        _nameCoder.BeginFile();
    }

    public virtual StagedFile EndFile()
    {
        EndRecord();
        Current.Runs = Measurer?.EndFile() ?? [];
        return Current;
    }

    /// <summary>Ends the open record and starts another. One without a name is named by its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginRecord(scoped ReadOnlySpan<byte> name, long line)
    {
        EndRecord();
        Span<byte> digits = stackalloc byte[20];
        name = name.IsEmpty && Utf8Formatter.TryFormat(line, digits, out int length) ? digits[..length] : TextEncodings.ToUtf8(name);
        ReadOnlySpan<byte> document = Pieces is null ? name : EnterSample(name);
        if (++_recordNumber == 0)
        {
            Current.FirstRecord = Encoding.UTF8.GetString(name[..Math.Min(name.Length, LongestNameKept)]);
        }

        if ((_ranges is null || IsInRange(_ranges)) && (_wanted is null || IsWanted(document)))
        {
            (_recording, _recordLine, _nameBytes, _slotsBeforeRecord) = (true, line, _nameCoder.Write(name, Names), Current.Slots);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<byte> sequence)
    {
        if (_recording && RemovesGaps)
        {
            TakeBetweenGaps(sequence);
        }
        else if (_recording)
        {
            Take(sequence);
        }
    }

    /// <summary>Appends a piece and the rest of its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendLine(ReadOnlySpan<byte> piece, LineReader lines)
    {
        Append(piece);
        while (lines.LineContinues)
        {
            Append(lines.NextPiece());
        }
    }

    /// <summary>Sets the flag of each byte that is a letter of the text.</summary>
    public abstract void MarkLetters(Span<bool> occurs);

    /// <summary>Moves the next file's letters and end marks to the text, as <c>codes[letter]</c>.</summary>
    public abstract void MoveLetters(StagedFile file, ref BitWriter text, ReadOnlySpan<byte> codes, int bitsPerLetter);

    /// <summary>Frees the queues. From now on records are checked and counted, but not kept.</summary>
    public virtual void Discard()
    {
        Names.Discard();
        Records.Discard();
        Segments.Discard();
    }

    public virtual void Dispose()
    {
        Names.Dispose();
        Records.Dispose();
        Segments.Dispose();
    }

    protected abstract void Encode(ReadOnlySpan<byte> sequence);

    protected abstract void WriteEndMark();

    /// <summary>Writes any letters of the open record that were held back.</summary>
    protected virtual void FinishRecord()
    {
    }

    /// <summary>Accounts for letters just written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Extend(int letters)
    {
        _stretch += letters;
        if (_stretch > Limits.StretchLetters)
        {
            ThrowStretchTooLong();
        }
    }

    /// <summary>Accounts for positions of the record that hold no letter of the alphabet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Break(int positions)
    {
        if (_stretch > 0)
        {
            EndSegment();
        }

        _recordLength += positions;
        Current.Breaks += positions;
    }

    /// <summary>Deals with a byte of DNA or protein that is not a letter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void TakeNonLetter(byte value)
    {
        switch ((char)value)
        {
            // The last two are a no-break space in UTF-8, as sequence pasted from a web page has.
            case ' ' or (>= '\t' and <= '\r') or (>= '0' and <= '9') or '\u00C2' or '\u00A0':
                break;
            case '-' or '.':
                Current.Gaps++;
                Break(1);
                break;
            case '*' or '~' or '?':
                Break(1);
                break;
            case '>':
                throw new LineFaultException("'>' stands inside a sequence line, as when files are joined without a final newline. Start a new line there.");
            case > ' ' and < '\u007F':
                Current.Strays++;
                Break(1);
                break;
            default:
                throw new LineFaultException($"{Wording.Byte(value)} cannot stand in a sequence. Remove it, or use --alphabet text to keep bytes as they are.");
        }
    }

    private static void ThrowStretchTooLong() => throw new LineFaultException(
        $"an unbroken stretch has more than {Wording.Number(Limits.StretchLetters)} letters, which is the limit. Split the record.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(ReadOnlySpan<byte> sequence)
    {
        Encode(sequence);
        _tandems.Add(sequence, _stretch);
        Measurer?.Append(sequence);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBetweenGaps(ReadOnlySpan<byte> sequence)
    {
        for (int gap; (gap = sequence.IndexOfAny((byte)'-', (byte)'.')) >= 0; sequence = sequence[(gap + 1)..])
        {
            Current.RemovedGaps++;
            if (gap > 0)
            {
                Take(sequence[..gap]);
            }
        }

        Take(sequence);
    }

    /// <summary>Must be called once for each record. Starts and ends alternate, so an odd number of boundaries leads into a range.</summary>
    private bool IsInRange(long[] ranges)
    {
        if (_boundariesPassed < ranges.Length && ranges[_boundariesPassed] == _recordNumber)
        {
            _boundariesPassed++;
        }

        return int.IsOddInteger(_boundariesPassed);
    }

    /// <summary>Starts another piece of the file unless a record is of the same sample as the last. Returns its sample.</summary>
    private ReadOnlySpan<byte> EnterSample(ReadOnlySpan<byte> record)
    {
        ReadOnlySpan<byte> utf8 = record.IndexOf((byte)'#') is > 0 and int end ? record[..end] : record;
        string sample = Encoding.UTF8.GetString(utf8);
        if (Current.Sample is not null && Current.Sample != sample)
        {
            Pieces!.Add(EndFile());
            BeginFile(Current.Name, _wanted);
            Measurer?.BeginFile(RecordMeasurer.Grain.WholeFile);
        }

        Current.Sample = sample;
        return utf8;
    }

    private bool IsWanted(ReadOnlySpan<byte> utf8Name)
    {
        string name = Encoding.UTF8.GetString(utf8Name);
        bool wanted = _wanted!(name);
        (wanted ? Current.Kept : Current.LeftOut).Add(name);
        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndSegment()
    {
        Limits.Check(++Current.Segments, Limits.Items, "unbroken stretches");
        WriteEndMark();
        Segments.EnqueueNumbers(_recordLength, _stretch);
        Current.Slots += _stretch + 1;
        _recordLength += _stretch;
        _recordSegments++;
        _stretch = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndRecord()
    {
        if (!_recording)
        {
            return;
        }

        FinishRecord();
        Scanner?.EndRecord((int)Current.Records);
        Break(0);
        CheckRecord?.Invoke(RecordComposition, _recordLine);
        Limits.Check(++Current.Records, Limits.Items, "records");
        Records.EnqueueNumbers(_recordLength, _nameBytes, _recordSegments);
        Current.NameBytes += _nameBytes;
        (Current.ShortestRecord, Current.LongestRecord) = (Math.Min(Current.ShortestRecord, _recordLength), Math.Max(Current.LongestRecord, _recordLength));
        Tandems tandems = _tandems.EndRecord();
        Current.Tandems += tandems;
        Measurer?.EndRecord(_recordNumber, new TextShape(1, 1, _nameBytes, _recordSegments, Current.Slots - _slotsBeforeRecord, tandems));
        Current.RecordsWithoutSequence += _recordSegments == 0 ? 1 : 0;
        Current.Composition.Add(RecordComposition);
        (_recording, _recordLength, _recordSegments, RecordComposition) = (false, 0, 0, default);
    }
}
