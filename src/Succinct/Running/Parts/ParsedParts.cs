using System.IO.Hashing;
using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Planning;
using Succinct.Text;
using Succinct.Text.Parsing;
using Succinct.Traversal;
using Succinct.Traversal.Phrases;

namespace Succinct.Running.Parts;

/// <summary>The two parts of a job in the parsed form: the blocks of the whole input, and then its dictionary.</summary>
/// <remarks>
/// Dividing a cohort's documents would save little, since each share has nearly all its phrases. The strings are divided
/// instead. Those with a trigger are selected in the blocks and the others in the dictionary, so gathering only merges two lists.
/// </remarks>
internal sealed class ParsedParts(Plan plan, Corpus corpus, Lifetime ofCorpus, IndexDraft draft, MiningRequest request, WorkFolder? folder, MemoryLimit limit)
    : PartRunner(request, folder, limit)
{
    private readonly ParsedText _text = (ParsedText)corpus.Text;
    private readonly Rule _rule = request.Criterion.Bind(corpus.Databases);
    private UInt128? _digest;

    public override Plan Plan => plan;

    private MiningTask Task => new(corpus.DatabaseOfDocument, corpus.Databases.Count, _rule, Request.Options);

    protected override TableHeader HeaderOf(int part)
    {
        using Lifetime.Hold hold = ofCorpus.Enter();
        MiningOptions options = Request.Options;
        UInt128 digest = _digest ??= KeepsTables ? ParseDigest.Of(_text) : UInt128.Zero;
        int selection = options.Patterns switch { PatternSelection.Closed => 0, PatternSelection.All => 1, PatternSelection.Maximal => 2, _ => 3 };
        long[] numbers =
        [
            PatternTable.Version, part, selection, options.MinLength, options.MaxLength, _rule.MinGrowth.Numerator, _rule.MinGrowth.Denominator,
            (long)digest, (long)(digest >> 64), corpus.Databases.Count, .. _rule.Bounds!.SelectMany(bounds => (long[])[bounds.Least, bounds.Most]),
        ];
        var key = new XxHash128();
        key.Append(MemoryMarshal.AsBytes(numbers.AsSpan()));
        key.Append(MemoryMarshal.AsBytes(corpus.DatabaseOfDocument.AsSpan()));
        return new TableHeader(PatternTable.Version, HasRows: false, key.GetCurrentHashAsUInt128());
    }

    protected override void Mine(int part, Stream stream, Job job)
    {
        using Lifetime.Hold hold = ofCorpus.Enter();
        using IPhraseIndex index = draft.BuildByHalves(plan.Parts[part].Layout.ToOptions(plan.Threads), job);
        PatternTable.Write(PhraseTraversal.Run(index, Planner.ParsedParts[part], Task, job), new TableOutput(stream, HeaderOf(part)));
    }

    protected override Findings Combine(Table[] tables, ReadReport report, AllocationGroup owned, Job job)
    {
        owned.Add(ofCorpus.Enter);
        draft.Dispose();
        IEnumerable<Match> Mine(Demand demand) => Miner.ToMatches(Merge(tables, Task with { Demand = demand }, job), _text, _rule, Request.Options);
        return new Findings(Mine, _rule, Request.Options, corpus, WholeIndex: null, job);
    }

    private IEnumerable<KeptEdge> Merge(Table[] tables, MiningTask task, Job job)
    {
        job.Report(Phase.Writing, 0);
        IEnumerable<KeptEdge> Read(Table table) => PatternTable.Read(table, _text, corpus.Databases.Count);
        if (task.WantsForecast)
        {
            task.Announce(StringTotals.Sum(tables.SelectMany(Read).Select(
                kept => StringTotals.Of(kept.Edge, kept.Frequencies).OnOneStrand(_text.Segments.BothStrands && !kept.IsWantedStrand))));
        }

        using IEnumerator<KeptEdge> first = Read(tables[0]).GetEnumerator(), second = Read(tables[1]).GetEnumerator();
        for (bool hasFirst = first.MoveNext(), hasSecond = second.MoveNext(); hasFirst || hasSecond;)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            bool takesFirst = !hasSecond || (hasFirst && Compare(first.Current.Edge, second.Current.Edge) < 0);
            yield return takesFirst ? first.Current : second.Current;
            (hasFirst, hasSecond) = takesFirst ? (first.MoveNext(), hasSecond) : (hasFirst, second.MoveNext());
        }
    }

    private int Compare(in Edge first, in Edge second) =>
        EdgeSorter.Compare(_text, _text.PlaceOf(first.Position), first.Shortest, _text.PlaceOf(second.Position), second.Shortest);
}
