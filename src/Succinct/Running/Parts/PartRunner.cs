using Succinct.Basics;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Input.Reading;
using Succinct.Input.Sources;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Planning;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>Mines the parts of a partition one at a time, each sized for this machine, and gathers them.</summary>
internal sealed class PartRunner
{
    private const long SlotsWorthCollecting = 1 << 16;

    private readonly MiningRequest _request;
    private readonly WorkFolder? _folder;
    private readonly MemoryLimit _limit;
    private readonly int _threads;
    private readonly CancellationToken _planning;

    public PartRunner(MiningRequest request, Partition partition, WorkFolder? folder, MemoryLimit limit, Job job)
    {
        (_request, Partition, _folder, _limit, _threads, _planning) = (request, partition, folder, limit, job.Threads, job.Cancellation);
        (Parts, Gathering) = Size();
        if (PeakBytes > limit.Bytes && partition.Settings.Threads < _threads)
        {
            // The parts were cut to fit with fewer threads than this machine has.
            _threads = partition.Settings.Threads;
            (Parts, Gathering) = Size();
        }
    }

    public Partition Partition { get; }

    public IReadOnlyList<Sizing> Parts { get; }

    public Sizing Gathering { get; }

    public long PeakBytes => Math.Max(Gathering.Bytes, Parts.Max(part => part.Bytes));

    /// <summary>The peak without the parts that are too large for this machine but were mined on another.</summary>
    public long BytesStillNeeded() => Parts
        .Select((sizing, part) => sizing.Bytes > _limit.Bytes && IsSaved(part, _planning) ? 0 : sizing.Bytes).Append(Gathering.Bytes).Max();

    /// <summary>Makes sure that the work folder has a part's table.</summary>
    /// <returns>Whether it had to be mined.</returns>
    /// <exception cref="InputException">Its documents are not as the partition says.</exception>
    public bool Save(int part, Job job)
    {
        if (IsSaved(part, job.Cancellation))
        {
            Read(part, job, allowance: 0).Dispose();
            return false;
        }

        MineTable(part, job).Dispose();
        return true;
    }

    /// <summary>Mines the parts that have no table yet, and indexes the anchor.</summary>
    /// <returns>The findings, the lifetime of what they read, and the number of tables that were there already.</returns>
    public (Findings Findings, Lifetime Lifetime, int Reused) MineAll(ReadReport report, IProgress<PhaseProgress>? progress, CancellationToken cancellation)
    {
        List<IDisposable> owned = [];
        var lifetime = new Lifetime(() => owned.ForEach(item => item.Dispose()), typeof(RunPlan));
        try
        {
            List<PartResult> results = [];
            int reused = 0;
            for (int part = 0; part < Parts.Count; part++)
            {
                Table? table = Open(part, cancellation);
                reused += table is null ? 0 : 1;
                PartProgress? ofPart = progress is null ? null : new(progress, part + 1, Parts.Count);
                owned.Add(table ??= MineTable(part, new Job(_threads, ofPart, cancellation)));
                results.Add(new PartResult(table, Partition.RuleOf(part), Partition.Parts[part].Database));
            }

            var job = new Job(_threads, progress, cancellation);
            Corpus anchor = ReadCorpus(0, job);
            owned.Add(anchor);
            SampledIndex index = SampledIndexBuilder.Build(anchor.Text, Gathering.ToOptions(_threads), job);
            owned.Add(index);

            Rule rule = _request.Criterion.Bind(Partition.Databases);
            int[] databaseOfDocument = Array.ConvertAll(anchor.DatabaseOfDocument, _ => Partition.Anchor.Database);
            var task = new MiningTask(index, databaseOfDocument, Partition.Databases.Count, rule, _request.Options);
            var corpus = new Corpus(anchor.Alphabet, anchor.Text, Partition.Databases, databaseOfDocument, anchor.Catalog, report);
            var findings = new Findings(Miner.ToMatches(Gather.KeptEdges(task, results, job), task), rule, _request.Options, corpus, index, job);
            return (findings, lifetime, reused);
        }
        catch
        {
            lifetime.End();
            throw;
        }
    }

    private static (UInt128, long, long, long) Fingerprint(Part part) => (part.Digest, part.Shape.Documents, part.Shape.Segments, part.Shape.Slots);

    private (Sizing[] Parts, Sizing Gathering) Size()
    {
        Sizing Fit(MemoryModel model, int part) => model.Fit(Partition.JointShape(part), _request.Resources.SampleRate, _limit.Bytes);

        MemoryModel ofPart = Partitioner.ModelOfPart(Partition.Kind, Partition.Reading, _threads, _request.Options);
        int databases = Partition.Databases.Count;
        long readers = (Partition.Parts.Count * (Table.CursorBytes + 1024L)) + ((Partition.Kind.Letters + 2L) * PassingEdges.ChunkBytes(databases));
        MemoryModel ofGather = ofPart with
        {
            Mining = _request.Options,
            Databases = databases,
            OutputIsCompressed = _request.Resources.OutputIsCompressed,
            ExtraBytes = readers,
        };
        return ([.. Partition.Parts.Select((_, part) => Fit(ofPart, part))], Fit(ofGather, 0));
    }

    private bool IsSaved(int part, CancellationToken cancellation)
    {
        using Table? table = Open(part, cancellation);
        return table is not null;
    }

    private Table? Open(int part, CancellationToken cancellation) =>
        _folder?.OpenTable(Partition.KeyOf(part, _request.Options), hasRows: part == 0, cancellation);

    private Table MineTable(int part, Job job)
    {
        if (Parts[part].Bytes > _limit.Bytes)
        {
            throw _limit.Refuse(Parts[part].Bytes, "divide it anew with --plan");
        }

        UInt128 key = Partition.KeyOf(part, _request.Options);
        void Write(Stream stream)
        {
            using Corpus corpus = ReadCorpus(part, job);
            using SampledIndex index = SampledIndexBuilder.Build(corpus.Text, Parts[part].ToOptions(_threads), job);
            TableRule rule = Partition.RuleOf(part);
            var task = new MiningTask(index, corpus.DatabaseOfDocument, corpus.Databases.Count,
                rule, _request.Options with { Patterns = PatternSelection.All, Top = null });
            TableMiner.Mine(task, rule, Partition.Anchor.Shape.Segments * Partition.Kind.Strands, new TableWriter(stream, key, hasRows: part == 0), job);
        }

        Table table = _folder?.WriteTable(key, hasRows: part == 0, Write, job.Cancellation) ?? new Table(Spool.WriteFile(Write), hasRows: part == 0);
        if (Partition.JointShape(part).Slots > SlotsWorthCollecting)
        {
            // What this part left on the heap goes back to the system, or it would add to the next one's peak.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return table;
    }

    private Corpus ReadCorpus(int part, Job job)
    {
        using StagedInput input = Read(part, job, MemoryModel.StagingAllowance(_limit.Bytes));
        return input.ToCorpus();
    }

    /// <summary>Reads the anchor as database 0 and the part as database 1, and holds both to what the partition says of them.</summary>
    private StagedInput Read(int part, Job job, long allowance)
    {
        Part[] wanted = part == 0 ? [Partition.Anchor] : [Partition.Anchor, Partition.Parts[part]];
        bool anyBytes = Partition.Kind.Alphabet == Alphabet.Text;
        Source ToSource(PartSource source, int database) =>
            new(source.Name, database, [.. source.Paths.Select(path => new InputFile(path, anyBytes))]) { Records = source.Name is null ? source.Records : null };
        List<Source> samples = [.. wanted.SelectMany((side, database) => side.Sources.Select(source => ToSource(source, database)))];
        StagedInput input = CorpusReader.StageAgain(
            samples, wanted.Length, Partition.Kind, _request.Reading, job, new Staging(allowance, Hashes: _folder is not null));
        var survey = new Survey(input.Sources, wanted.Length, null);
        foreach ((int database, Part planned) in wanted.Index())
        {
            Part found = survey.Join(database, survey.Units[database]);
            if (Fingerprint(found) != Fingerprint(planned))
            {
                input.Dispose();
                throw new InputException($"{Wording.Some([.. planned.Sources.SelectMany(source => source.Paths)])}: the input changed while it was being mined. Run the command again.");
            }
        }

        return input;
    }

    private sealed class PartProgress(IProgress<PhaseProgress> progress, int part, int parts) : IProgress<PhaseProgress>
    {
        public void Report(PhaseProgress value) => progress.Report(value with { Part = part, Parts = parts });
    }
}
