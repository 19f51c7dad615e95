using Succinct.Basics;
using Succinct.Bits;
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

/// <summary>Parts that are sets of documents, each indexed in the sampled form together with the anchor, and sized for this machine.</summary>
internal sealed class SampledParts : PartRunner
{
    private readonly CancellationToken _planning;

    public SampledParts(MiningRequest request, Partition partition, WorkFolder? folder, MemoryLimit limit, Job job)
        : base(request, folder, limit)
    {
        (Partition, _planning) = (partition, job.Cancellation);
        Plan With(int threads) => partition.PlanFor(request.Options, request.Resources, threads, limit.Bytes);

        // The parts may have been cut to fit with fewer threads than were asked for, or on a larger machine.
        Plan = ThreadChoice.Fit(request.Resources, limit.Bytes, With) ?? With(Math.Min(request.Resources.Threads ?? request.Resources.Cores, partition.Settings.Threads));
    }

    public Partition Partition { get; }

    public override Plan Plan { get; }

    private IReadOnlyList<Sizing> Parts => Plan.Parts;

    private Sizing Gathering => Plan.Gathering!.Value;

    /// <summary>The peak without the parts that are too large for this machine but were mined on another.</summary>
    public long BytesStillNeeded() => Parts
        .Select((sizing, part) => sizing.Bytes > Limit.Bytes && IsSaved(part, _planning) ? 0 : sizing.Bytes).Append(Gathering.Bytes).Max();

    /// <summary>Reads the documents of a part whose table is there, to check that they are still the same.</summary>
    public override bool Save(int part, Job job)
    {
        bool wasMined = base.Save(part, job);
        if (!wasMined)
        {
            Read(part, job, allowance: 0).Dispose();
        }

        return wasMined;
    }

    protected override TableHeader HeaderOf(int part) => Partition.HeaderOf(part, Request.Options);

    protected override void Mine(int part, Stream stream, Job job)
    {
        using Corpus corpus = ReadCorpus(part, job);
        using ISuffixArray index = IndexForms.BuildSuffixArray(corpus.Text, Parts[part].Layout.ToOptions(Plan.Threads), job);
        TableRule rule = Partition.RuleOf(part);
        MiningOptions everyString = Request.Options with { Patterns = PatternSelection.All, Top = null };
        var task = new RowTask(index, new MiningTask(corpus.DatabaseOfDocument, corpus.Databases.Count, rule, everyString));
        TableMiner.Mine(task, rule, Partition.Anchor.Shape.Segments * Partition.Kind.Strands, new TableWriter(stream, HeaderOf(part)), job);
    }

    protected override Findings Combine(Table[] tables, ReadReport report, AllocationGroup owned, Job job)
    {
        Corpus anchor = owned.Add(() => ReadCorpus(0, job));
        ISuffixArray index = owned.Add(() => IndexForms.BuildSuffixArray(anchor.Text, Gathering.Layout.ToOptions(Plan.Threads), job));
        PartResult[] results = [.. tables.Select((table, part) => new PartResult(table, Partition.RuleOf(part), Partition.Parts[part].Database))];
        Rule rule = Request.Criterion.Bind(Partition.Databases);
        int[] databaseOfDocument = Array.ConvertAll(anchor.DatabaseOfDocument, _ => Partition.Anchor.Database);
        var task = new RowTask(index, new MiningTask(databaseOfDocument, Partition.Databases.Count, rule, Request.Options));
        var corpus = new Corpus(anchor.Alphabet, anchor.Text, Partition.Databases, databaseOfDocument, anchor.Catalog, report);
        IEnumerable<Match> Mine(Demand demand) =>
            Miner.ToMatches(Gather.KeptEdges(task with { Demand = demand }, results, job), index.Text, rule, Request.Options);
        return new Findings(Mine, rule, Request.Options, corpus, WholeIndex: null, job);
    }

    private static (UInt128, long, long, long) Fingerprint(Part part) => (part.Digest, part.Shape.Documents, part.Shape.Segments, part.Shape.Slots);

    private Corpus ReadCorpus(int part, Job job)
    {
        using StagedInput input = Read(part, job, MemoryModel.StagingAllowance(Limit.Bytes));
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
        job = job.WithThreads(Request.Resources.ThreadsToRead(job.Threads, Request.Reading));
        StagedInput input = CorpusReader.StageAgain(
            sources, wanted.Length, Partition.Kind, Request.Reading, job, new Staging(allowance, Hashes: KeepsTables));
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
}
