using Succinct.Basics;
using Succinct.Index;
using Succinct.Mining;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Gwas;

/// <summary>What is known of a test without its set.</summary>
/// <param name="Order">The <see cref="HeldString.Order"/> of its first window in the alphabet.</param>
/// <param name="First">That window.</param>
/// <param name="Windows">How many windows it has.</param>
/// <param name="Carriers">How many samples hold them.</param>
internal readonly record struct TestSummary(ulong Order, Spot First, int Windows, int Carriers);

/// <summary>A window at one of its places in the text, with the number of its test.</summary>
internal readonly record struct TestedWindow(long Position, int Test);

/// <summary>The tests of a study: the distinct sets of carriers of its windows, each with a number on which no result depends.</summary>
/// <remarks>Sets and windows wait in spools. Of each set the smaller side is kept, since nearly all samples or nearly none hold most windows.</remarks>
internal sealed class TestSets : IDisposable
{
    private const int SetsPerReservation = 1 << 16;

    private readonly IText _text;
    private readonly SpooledStrings _windows;
    private readonly DocumentSet _everyone;
    private readonly int _samples;
    private readonly TestSummary[] _summaries;

    /// <param name="corpus">The samples.</param>
    /// <param name="index">Their index.</param>
    /// <param name="selection">Every string of one length.</param>
    /// <param name="least">The fewest carriers, and the fewest others.</param>
    /// <param name="reserve">Called with the bytes that are about to be taken. It throws if they do not fit.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public TestSets(Corpus corpus, IIndex index, MiningOptions selection, int least, Action<long> reserve, Job job)
    {
        (_text, Window, Documents, _samples) = (index.Text, selection.MinLength, corpus.DatabaseOfDocument.Length, corpus.MinedDocuments.Count());
        _everyone = new DocumentSet(Documents);
        _everyone.AddAll([.. corpus.MinedDocuments]);
        var rule = new FrequentRule([new Database("all", _samples)], [new FrequencyRange(Threshold.Count(least), Threshold.Count(_samples - least))]);
        var task = new MiningTask(Array.ConvertAll(corpus.DatabaseOfDocument, database => Math.Min(database, 0)), 1, rule, selection);

        // Reading the windows back is no writing, at which a terminal's progress would end.
        Job mining = job.Without(Phase.Writing);
        var windows = new Findings(demand => Miner.Mine(index, task with { Demand = demand }, rule, mining), rule, selection, corpus, index, job);
        var numbers = new DistinctSets<TestSummary>((known, more) => (CompareWindows(known, more) <= 0 ? known : more) with { Windows = known.Windows + 1 });
        (SmallerSides, _windows) = (new SetSpool(selection.Buffers.SpoolBytes / 2), new SpooledStrings(selection.Buffers.SpoolBytes / 8));
        try
        {
            NodeSets.HandOver(windows, () => OpenTaker(numbers, reserve));
            _summaries = numbers.TakeAll();
            SmallerSides.Close(Count, job);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The table that numbers the sets, and what is kept of each.</summary>
    public static int BytesPerTest => DistinctSets<TestSummary>.BytesPerSet + 32;

    public int Window { get; }

    /// <summary>All the documents of the index, whether or not they are analysed.</summary>
    public int Documents { get; }

    public int Count => _summaries.Length;

    public SetSpool SmallerSides { get; }

    public ref readonly TestSummary this[int test] => ref _summaries[test];

    /// <summary>Whether a test's smaller side is the samples that lack its windows.</summary>
    public bool IsCommon(int test) => 2 * _summaries[test].Carriers > _samples;

    public DocumentSet CarriersOf(int test)
    {
        var carriers = new DocumentSet(Documents);
        carriers.Unpack(SmallerSides.Find(test));
        if (IsCommon(test))
        {
            carriers.Toggle(_everyone.Words);
        }

        return carriers;
    }

    /// <summary>Where a test's first window in the alphabet starts.</summary>
    public long PositionOf(int test) => _summaries[test].First.PositionIn(_text);

    /// <summary>Compares the first windows of two tests by their letters.</summary>
    public int CompareWindows(in TestSummary first, in TestSummary second) => first.Order != second.Order ? first.Order.CompareTo(second.Order)
        : _text.Print(first.First.PositionIn(_text), Window).AsSpan().SequenceCompareTo(_text.Print(second.First.PositionIn(_text), Window));

    /// <summary>All the windows of some tests, in no promised order.</summary>
    public TestedWindow[] WindowsOf(Func<int, bool> isWanted, Job job)
    {
        var spots = new List<NumberedString>();
        void Keep(NumberedString window)
        {
            if (isWanted(window.Set))
            {
                spots.Add(window);
            }
        }

        _windows.ForEach(Keep, job.Cancellation);
        var windows = new TestedWindow[spots.Count];
        job.ForEachItem(spots.Count, step: 4096, i => windows[i] = new TestedWindow(spots[i].Spot.PositionIn(_text), spots[i].Set));
        return windows;
    }

    public void Dispose()
    {
        SmallerSides.Dispose();
        _windows.Dispose();
    }

    private NodeSets.Taker OpenTaker(DistinctSets<TestSummary> numbers, Action<long> reserve)
    {
        (SetSpool.Writer sets, SpooledStrings.Writer windows, var others) = (SmallerSides.Open(), _windows.Open(), new DocumentSet(Documents));
        return (in held) =>
        {
            (int carriers, DocumentSet side) = (held.Frequencies[0], held.Documents);
            if (2 * carriers > _samples)
            {
                (side = others).Clear();
                others.Add(held.Documents);
                others.Toggle(_everyone.Words);
            }

            ReadOnlySpan<byte> packed = side.Pack();
            (int test, _, bool isNew) = numbers.Add(SetKey.Of(packed, variant: carriers), new TestSummary(held.Order, held.Spot, Windows: 1, carriers));
            windows.Add(held.Spot, test);
            if (isNew)
            {
                sets.Add(test, packed);
            }

            // The table is in memory already. What it may still take is its next doubling, and the summaries.
            if (isNew && test % SetsPerReservation == SetsPerReservation - 1)
            {
                reserve((long)test * BytesPerTest / 2);
            }
        };
    }
}
