using Succinct.Basics;
using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Parsers;
using Succinct.Input.Sources;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Input.Reading;

/// <summary>Reads files in parallel, each into the sink of the worker that takes it.</summary>
/// <remarks>When the sinks together exceed the allowance, they discard their content. The remaining input is then only measured.</remarks>
internal sealed class FileStager(ReadOptions options, Alphabet alphabet, AlphabetDetection? detection, Job job, Staging staging) : IDisposable
{
    private const long TicksPerFile = 100;

    /// <summary>A sink's buffers, and the chunk of letters that it keeps until its last file has been moved.</summary>
    private const long SlackOfSink = 384 << 10;

    private readonly List<RecordSink?> _sinks = [];
    private long _ticks;
    private long _totalTicks;
    private long _heldBytes;
    private volatile bool _overflowed;

    public Job Job => job;

    public bool HasDiscarded => _overflowed;

    /// <summary>What the sinks that a tar needed, beyond one for each worker, may hold beside their content.</summary>
    public long ExtraSinkBytes { get; private set; }

    /// <summary>The distinct phrases, where DNA is parsed as it is read.</summary>
    public PhraseTable? Phrases { get; } =
        staging.Parsing?.AppliesTo(alphabet) == true ? new PhraseTable(staging.Parsing.Triggers, bothStrands: options.Strand != Strand.Forward) : null;

    /// <param name="sources">What to read.</param>
    /// <param name="wanted">Which records to keep, in sources whose records are the documents. Null keeps all.</param>
    public List<StagedSource> Stage(List<Source> sources, Func<string, bool>? wanted)
    {
        var pieces = new List<StagedFile>[sources.Count][];
        var readers = new List<Action<RecordSink>>();
        foreach ((int number, Source source) in sources.Index())
        {
            pieces[number] = new List<StagedFile>[source.Files.Count];
            Func<string, bool>? keeps = source.Samples is { } samples ? samples.Contains : source.Name is null ? wanted : null;
            for (int i = 0; i < source.Files.Count; i++)
            {
                int index = i;
                readers.Add(sink => pieces[number][index] = Stage(source, source.Files[index], sink, keeps));
            }
        }

        List<ReadingTask> tasks = ReadingOrder.Of([.. sources.SelectMany(source => source.Files)]);
        int workers = Math.Min(job.Threads, tasks.Count), firstSink = _sinks.Count;
        _totalTicks = readers.Count * TicksPerFile;
        _sinks.AddRange(new RecordSink?[workers * ReadingOrder.MostSinks]);
        job.ForEach(tasks.Count, (task, worker) =>
        {
            // Two tasks may share an archive, which is not thread-safe.
            lock ((object?)tasks[task].Archive ?? tasks[task])
            {
                tasks[task].Steps.ForEach(step => readers[step.File](_sinks[firstSink + (step.Sink * workers) + worker] ??= NewSink(spareThreads: (job.Threads / workers) - 1)));
                tasks[task].Archive?.Dispose();
            }
        });
        ExtraSinkBytes = _sinks[(firstSink + workers)..].FindAll(sink => sink is not null).Count * SlackOfSink;
        List<StagedSource> staged =
            [.. sources.Zip(pieces, (source, files) => new StagedSource(source.Name, source.Database, [.. files.SelectMany(file => file)]))];
        return options.Per == DocumentUnit.Sample ? SamplePieces.Gather(staged, poolsDatabases: wanted is not null) : staged;
    }

    /// <summary>Another with the same settings and no content, which keeps all that it is given.</summary>
    public FileStager Fresh() => new(options, alphabet, null, job, staging with { Allowance = long.MaxValue });

    /// <summary>Stages sequences that come from no file, into sinks of their own.</summary>
    /// <param name="count">The number of tasks.</param>
    /// <param name="stage">Does one task with a sink, and calls the action after every few kilobytes.</param>
    public StagedFile[] Stage(int count, Func<int, RecordSink, Action, StagedFile> stage)
    {
        var files = new StagedFile[count];
        int firstSink = _sinks.Count, done = 0;
        _sinks.AddRange(new RecordSink?[job.Threads]);
        job.ForEach(count, (task, worker) =>
        {
            RecordSink sink = _sinks[firstSink + worker] ??= RecordSink.For(alphabet, Phrases);
            long held = sink.Bytes;
            files[task] = stage(task, sink, () => KeepToAllowance(sink, ref held));
            job.Report(Phase.Reading, (double)Interlocked.Increment(ref done) / count);
        });
        return files;
    }

    public void Dispose()
    {
        _sinks.ForEach(sink => sink?.Dispose());
        Phrases?.Dispose();
    }

    /// <summary>Counts what a sink has gained since it held some bytes, and heeds cancellation.</summary>
    private void KeepToAllowance(RecordSink sink, ref long held)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        long sharedBytes = alphabet.IsDecoded() ? Normalisation.LoadedBytes : Phrases?.Bytes ?? 0;
        if (_overflowed || Interlocked.Add(ref _heldBytes, sink.Bytes - held) + sharedBytes > staging.Allowance)
        {
            _overflowed = true;
            sink.Discard();
            Phrases?.Discard();
        }

        held = sink.Bytes;
    }

    private RecordSink NewSink(int spareThreads)
    {
        var sink = RecordSink.For(alphabet, Phrases, spareThreads);
        sink.Scanner = staging.Scanners?.Invoke();
        sink.CheckRecord = detection is null ? null : detection.CheckRecord;
        sink.Measurer = new RecordMeasurer(staging.Hashes);
        sink.RemovesGaps = options.Gaps == GapHandling.Remove;
        return sink;
    }

    /// <returns>The file, in pieces if it is divided by sample.</returns>
    private List<StagedFile> Stage(Source source, InputFile file, RecordSink sink, Func<string, bool>? wanted) => file.Read(lines =>
    {
        if (!file.CanReopen(lines) && staging.OnPipe is { } refuse)
        {
            throw refuse(file.Name);
        }

        long reported = 0, held = sink.Bytes, decoderBytes = 0;
        void CountDecoder()
        {
            long before = decoderBytes;
            decoderBytes = lines.DecoderBytes + (file.Member?.Archive.DecoderBytes ?? 0);
            Interlocked.Add(ref _heldBytes, decoderBytes - before);
        }

        void Advance(double fraction)
        {
            CountDecoder();
            KeepToAllowance(sink, ref held);
            long ticks = (long)(fraction * TicksPerFile);
            if (ticks > reported)
            {
                job.Report(Phase.Reading, (double)Interlocked.Add(ref _ticks, ticks - reported) / _totalTicks);
                reported = ticks;
            }
        }

        lines.Refilled = () => Advance(lines.Fraction);
        List<StagedFile> pieces = [];
        sink.Pieces = options.Per == DocumentUnit.Sample ? pieces : null;
        sink.BeginFile(file.Name, wanted, source.Records);
        sink.Measurer!.BeginFile(source.Name is not null || sink.Pieces is not null ? RecordMeasurer.Grain.WholeFile
            : wanted is null ? RecordMeasurer.Grain.Growing : RecordMeasurer.Grain.EachRecord);
        sink.Scanner?.BeginFile(file);
        bool hasProse = false;
        AnnotatedFormat? annotated = FormatChoice.AnnotatedFormatOf(file, lines.Ahead, options);
        InputFormat? format = annotated is null ? FormatChoice.OfSequenceFile(file, lines.Ahead, options) : null;
        switch (format)
        {
            case null:
                AnnotatedParser.Parse(annotated!.Value, lines, sink);
                break;
            case InputFormat.Fasta:
                hasProse = FastaParser.Parse(lines, sink);
                break;
            case InputFormat.Fastq:
                FastqParser.Parse(lines, sink);
                break;
            default:
                LinesParser.Parse(lines, sink);
                break;
        }

        pieces.Add(sink.EndFile());
        sink.Scanner?.EndFile();
        CountDecoder();
        pieces[0].HasProse = hasProse;
        foreach (StagedFile piece in pieces)
        {
            (piece.DecoderBytes, piece.Path, piece.CanReopen, piece.IsFastq) = (decoderBytes, file.Path, file.CanReopen(lines), format == InputFormat.Fastq);
            detection?.CheckFile(piece.Composition);
        }

        Advance(1);
        Interlocked.Add(ref _heldBytes, -decoderBytes);
        return pieces;
    });
}
