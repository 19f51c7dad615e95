using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Succinct.Basics;
using Succinct.Input.Packing;
using Succinct.Input.Sources;

namespace Succinct.Input.Scanning;

/// <summary>Brings the records that a stager reads to a scanner, in batches of overlapping pieces and on all of a job's threads.</summary>
/// <remarks>
/// A thread that reads scans its own batch, unless some thread is idle, as when there is only one file or a pipe. Then it hands the
/// batch over and reads on. So there are at most two batches for each thread.
/// </remarks>
internal sealed class ScanCrew : IDisposable
{
    /// <summary>A batch stays in the second-level cache.</summary>
    private const int LeastBatchLetters = 256 << 10;

    private const int MostPiecesInBatch = 4096;

    private readonly IPieceScanner _scanner;
    private readonly Job _job;
    private readonly Action<int> _count;
    private readonly bool _isDna;
    private readonly Dictionary<InputFile, (int Number, ScannedDocument? Whole)> _files = [];
    private readonly ConcurrentBag<Batch> _spare = [];
    private readonly CountdownEvent _handedOver = new(1);
    private int _busy;
    private volatile ExceptionDispatchInfo? _failure;

    /// <param name="sources">All that will be read.</param>
    /// <param name="alphabet">DNA or protein.</param>
    /// <param name="scanner">What to do with the pieces.</param>
    /// <param name="job">The threads.</param>
    /// <param name="count">Told the new letters of each batch that has been scanned.</param>
    public ScanCrew(List<Source> sources, Alphabet alphabet, IPieceScanner scanner, Job job, Action<int> count)
    {
        (_scanner, _job, _count, _isDna) = (scanner, job, count, alphabet == Alphabet.Dna);
        BatchLetters = BatchLettersFor(scanner.Overlap);
        foreach (Source source in sources)
        {
            ScannedDocument? whole = source.Name is null ? null : new(OrderOf(_files.Count, 0), source.Files.Count);
            source.Files.ForEach(file => _files.Add(file, (_files.Count, whole)));
        }
    }

    /// <summary>Tests make it little more than the overlap.</summary>
    public int BatchLetters { get; init; }

    public static int BatchLettersFor(int overlap) => Math.Max(LeastBatchLetters, 8 * overlap);

    /// <summary>A piece's record, as the number of its file among all, and its own among those that the file keeps.</summary>
    public static (int File, int Number) PlaceOf(long record) => ((int)(record >> 32), (int)record);

    /// <summary>What one reading thread gives its letters to.</summary>
    public IRecordScanner OpenReader() => new Reader(this);

    /// <summary>Waits for the batches that were handed over.</summary>
    public void Finish()
    {
        Dispose();
        _failure?.Throw();
    }

    /// <summary>It waits too, since the scanner's memory may be freed next.</summary>
    public void Dispose()
    {
        if (!_handedOver.IsSet)
        {
            _handedOver.Signal();
            _handedOver.Wait(CancellationToken.None);
            _handedOver.Dispose();
        }
    }

    private static long OrderOf(int file, int record) => ((long)file << 32) | (uint)record;

    private Batch TakeBatch() => _spare.TryTake(out Batch? batch) ? batch : new Batch(new byte[BatchLetters], []);

    private void Submit(Batch batch, bool mayHandOver)
    {
        _failure?.Throw();
        if (Interlocked.Increment(ref _busy) > _job.Threads || !mayHandOver)
        {
            Interlocked.Decrement(ref _busy);
            Scan(batch);
            return;
        }

        _handedOver.AddCount();
        ThreadPool.QueueUserWorkItem(_ =>
        {
            try
            {
                Scan(batch);
            }
            catch (Exception exception)
            {
                _failure ??= ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref _busy);
            _handedOver.Signal();
        });
    }

    private void Scan(Batch batch)
    {
        int letters = 0;
        LetterFolding.Fold(batch.Letters.AsSpan(0, batch.Pieces is [.., var last] ? last.End : 0), _isDna);
        foreach ((Piece piece, int start, int end) in batch.Pieces)
        {
            _scanner.Scan(piece, batch.Letters.AsSpan(start..end));
            letters += end - start - piece.Repeated;
            Release(piece.Document);
        }

        batch.Pieces.Clear();
        _spare.Add(batch);
        _count(letters);
    }

    private void Release(ScannedDocument document)
    {
        if (document.Release() && document.Findings is not null)
        {
            _scanner.Finish(document);
            document.Findings = null;
        }
    }

    private sealed record Batch(byte[] Letters, List<(Piece Piece, int Start, int End)> Pieces);

    private sealed class Reader(ScanCrew crew) : IRecordScanner
    {
        private (int Number, ScannedDocument? Whole) _file;
        private Batch _batch = null!;
        private int _records, _filled, _pieceStart;

        /// <summary>Null until the open record has a letter.</summary>
        private Piece? _piece;

        public void BeginFile(InputFile file)
        {
            Interlocked.Increment(ref crew._busy);
            (_file, _batch, _records, _filled) = (crew._files[file], crew.TakeBatch(), 0, 0);
        }

        public void Append(ReadOnlySpan<byte> letters)
        {
            if (_piece is null)
            {
                long record = OrderOf(_file.Number, _records);
                (_piece, _pieceStart) = (new Piece(_file.Whole ?? new ScannedDocument(record, holds: 1), record, 0, 0), _filled);
            }

            for (int room; letters.Length > (room = _batch.Letters.Length - _filled); letters = letters[room..])
            {
                letters[..room].CopyTo(_batch.Letters.AsSpan(_filled));
                _filled += room;
                GoOnInNextBatch(_piece.Value);
            }

            letters.CopyTo(_batch.Letters.AsSpan(_filled));
            _filled += letters.Length;
        }

        public void EndRecord(int number)
        {
            if (_piece is { } piece)
            {
                AddPiece(piece);
                if (_file.Whole is null)
                {
                    crew.Release(piece.Document);
                }
            }

            (_piece, _records) = (null, number + 1);
            if (_batch.Pieces.Count >= MostPiecesInBatch)
            {
                crew.Submit(_batch, mayHandOver: true);
                (_batch, _filled) = (crew.TakeBatch(), 0);
            }
        }

        public void EndFile()
        {
            crew.Submit(_batch, mayHandOver: false);
            if (_file.Whole is { } document)
            {
                crew.Release(document);
            }

            Interlocked.Decrement(ref crew._busy);
        }

        private void AddPiece(Piece piece)
        {
            piece.Document.Hold();
            _batch.Pieces.Add((piece, _pieceStart, _filled));
        }

        private void GoOnInNextBatch(Piece piece)
        {
            (Batch full, int length) = (_batch, _filled - _pieceStart);
            int repeated = Math.Min(crew._scanner.Overlap, length);
            AddPiece(piece);
            _batch = crew.TakeBatch();
            full.Letters.AsSpan(_filled - repeated).CopyTo(_batch.Letters);
            (_piece, _pieceStart, _filled) = (piece with { Start = piece.Start + length - repeated, Repeated = repeated }, 0, repeated);
            crew.Submit(full, mayHandOver: true);
        }
    }
}
