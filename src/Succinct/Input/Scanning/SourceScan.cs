using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Input.Sources;
using Succinct.Text;

namespace Succinct.Input.Scanning;

/// <summary>Streams sources of DNA or protein past a scanner, in memory that does not grow with them.</summary>
internal sealed record SourceScan(FoundInput Input, Job Job)
{
    /// <summary>A thread reads about this much of a large FASTA file at a time. Tests make it small.</summary>
    public long SliceBytes { get; init; } = 32 << 20;

    /// <inheritdoc cref="ScanCrew.BatchLetters"/>
    public int? BatchLetters { get; init; }

    /// <summary>Turns the records of pieces into their numbers in the corpus of what <see cref="TryRunKeepingNames"/> gave.</summary>
    public static Func<long, int> RecordNumbersIn(StagedInput named)
    {
        int records = 0;
        int[] firsts = [.. named.Sources.SelectMany(source => source.Files).Select(file => (records += (int)file.Records) - (int)file.Records)];
        return record => firsts[ScanCrew.PlaceOf(record).File] + ScanCrew.PlaceOf(record).Number;
    }

    /// <returns>The size of what was read, and the remarks on it.</returns>
    public (TextShape Shape, Remarks Remarks) Run(List<Source> sources, IPieceScanner scanner)
    {
        List<Source> sliced = sources.ConvertAll(source => source with { Files = [.. source.Files.SelectMany(file => SlicesOf(file, source.Bytes))] });
        (sources, sliced) = ([.. sources.Where((_, i) => sliced[i].Files.Count > 0)], sliced.FindAll(source => source.Files.Count > 0));
        using ScanCrew crew = CrewFor(sliced, scanner, out Job reading);
        try
        {
            (TextShape, Remarks) read = Input.Pass(sources, sliced, crew.OpenReader, reading);
            crew.Finish();
            return read;
        }
        catch (InputException) when (sliced.Exists(source => source.Files.Exists(file => file.IsStream)))
        {
            // A slice does not know the numbers of its lines, so the files that were cut are read whole to find the fault again.
            List<Source> cut = [.. sources.Where((_, i) => sliced[i].Files.Exists(file => file.IsStream))
                .Select(source => source with { Files = source.Files.FindAll(file => !file.IsPipe) }).Where(source => source.Files.Count > 0)];
            Input.Pass(cut, cut, scanners: null, Job);
            throw;
        }
    }

    /// <summary>Streams all the input, and keeps the names and the sizes of its records. One thread reads each file, and all scan it.</summary>
    /// <returns>Null as for <see cref="FoundInput.TryStage"/>. What the scanner found is then void.</returns>
    public StagedInput? TryRunKeepingNames(IPieceScanner scanner)
    {
        using ScanCrew crew = CrewFor(Input.Sources, scanner, out Job reading);
        StagedInput? named = Input.TryStage(reading, new Staging(Scanners: crew.OpenReader));
        try
        {
            crew.Finish();
            return named;
        }
        catch
        {
            named?.Dispose();
            throw;
        }
    }

    private ScanCrew CrewFor(List<Source> sources, IPieceScanner scanner, out Job reading)
    {
        var progress = new LetterProgress(Job.Progress);
        reading = new Job(Job.Threads, progress, Job.Cancellation);
        return new ScanCrew(sources, Input.Alphabet, scanner, Job, progress.Add) { BatchLetters = BatchLetters ?? ScanCrew.BatchLettersFor(scanner.Overlap) };
    }

    private List<InputFile> SlicesOf(InputFile file, (long Start, long End)? bytes) =>
        bytes is not null || (Job.Threads > 1 && file.StoredBytes > 2 * SliceBytes && FastaSlices.CanCut(file, Input.Options))
            ? FastaSlices.Cut(file, bytes ?? (0, long.MaxValue), SliceBytes)
            : [file];

    /// <summary>Adds the letters so far to the share of the files that is read, which for a pipe stays zero.</summary>
    private sealed class LetterProgress(IProgress<PhaseProgress>? progress) : IProgress<PhaseProgress>
    {
        private long _letters;
        private double _fraction;

        public void Report(PhaseProgress value) => Volatile.Write(ref _fraction, value.Fraction);

        public void Add(int letters) =>
            progress?.Report(new PhaseProgress(Phase.Streaming, Volatile.Read(ref _fraction)) { Letters = Interlocked.Add(ref _letters, letters) });
    }
}
