using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Forms;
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
    private readonly CancellationToken _planning;

    public PartRunner(MiningRequest request, Partition partition, WorkFolder? folder, MemoryLimit limit, Job job)
    {
        (_request, Partition, _folder, _limit, _planning) = (request, partition, folder, limit, job.Cancellation);
        Plan With(int threads) => partition.PlanFor(request.Options, request.Resources, threads, limit.Bytes);

        // The parts may have been cut to fit with fewer threads than were asked for, or on a larger machine.
        Plan = ThreadChoice.Fit(request.Resources, limit.Bytes, With) ?? With(Math.Min(request.Resources.Threads ?? request.Resources.Cores, partition.Settings.Threads));
    }

    public Partition Partition { get; }

    public Plan Plan { get; }

    private IReadOnlyList<Sizing> Parts => Plan.Parts;

    private Sizing Gathering => Plan.Gathering!.Value;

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
                owned.Add(table ??= MineTable(part, new Job(Plan.Threads, ofPart, cancellation)));
                results.Add(new PartResult(table, Partition.RuleOf(part), Partition.Parts[part].Database));
            }

            var job = new Job(Plan.Threads, progress, cancellation);
            Corpus anchor = ReadCorpus(0, job);
            owned.Add(anchor);
            ISuffixArray index = IndexForms.BuildSuffixArray(anchor.Text, Gathering.Layout.ToOptions(Plan.Threads), job);
            owned.Add(index);

            Rule rule = _request.Criterion.Bind(Partition.Databases);
            int[] databaseOfDocument = Array.ConvertAll(anchor.DatabaseOfDocument, _ => Partition.Anchor.Database);
            var task = new RowTask(index, new MiningTask(databaseOfDocument, Partition.Databases.Count, rule, _request.Options));
            var corpus = new Corpus(anchor.Alphabet, anchor.Text, Partition.Databases, databaseOfDocument, anchor.Catalog, report);
            IEnumerable<Match> matches = Miner.ToMatches(Gather.KeptEdges(task, results, job), index.Text, rule, _request.Options);
            var findings = new Findings(matches, rule, _request.Options, corpus, index, job) { AreGathered = true };
            return (findings, lifetime, reused);
        }
        catch
        {
            lifetime.End();
            throw;
        }
    }

    private static (UInt128, long, long, long) Fingerprint(Part part) => (part.Digest, part.Shape.Documents, part.Shape.Segments, part.Shape.Slots);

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
            using ISuffixArray index = IndexForms.BuildSuffixArray(corpus.Text, Parts[part].Layout.ToOptions(Plan.Threads), job);
            TableRule rule = Partition.RuleOf(part);
            MiningOptions everyString = _request.Options with { Patterns = PatternSelection.All, Top = null };
            var task = new RowTask(index, new MiningTask(corpus.DatabaseOfDocument, corpus.Databases.Count, rule, everyString));
            TableMiner.Mine(task, rule, Partition.Anchor.Shape.Segments * Partition.Kind.Strands, new TableWriter(stream, key, hasRows: part == 0), job);
        }

        Table table = _folder?.WriteTable(key, hasRows: part == 0, Write, job.Cancellation) ?? new Table(Spool.WriteFile(Write), hasRows: part == 0);
        if (_request.Resources.MayCollectGarbage && Partition.JointShape(part).Slots > SlotsWorthCollecting)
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

    /// <summary>Reads the anchor as database 0 and the part as database 1, and checks that both still match the partition.</summary>
    private StagedInput Read(int part, Job job, long allowance)
    {
        Part[] wanted = part == 0 ? [Partition.Anchor] : [Partition.Anchor, Partition.Parts[part]];
        bool anyBytes = Partition.Kind.Alphabet == Alphabet.Text;
        Source ToSource(PartSource source, int database) =>
            new(source.Name, database, [.. source.Paths.Select(path => new InputFile(path, anyBytes))]) { Records = source.Name is null ? source.Records : null };
        List<Source> sources = [.. wanted.SelectMany((side, database) => side.Sources.Select(source => ToSource(source, database)))];
        StagedInput input = CorpusReader.StageAgain(
            sources, wanted.Length, Partition.Kind, _request.Reading, job, new Staging(allowance, Hashes: _folder is not null));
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
