using Succinct.Basics;
using Succinct.Markers;
using Succinct.Mining;
using Succinct.Output;
using Succinct.Planning;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A request for the regions that mark the first of two databases.</summary>
internal sealed record MarkerRequest(string[] Databases, MarkerOptions Options, ReadOptions Reading, ResourceOptions Resources)
    : RunRequest(Databases, Reading, Resources)
{
    /// <summary>Room for about half a million windows that pass.</summary>
    private const long WindowBytes = 20 << 20;

    private const int MostParts = 10_000;

    /// <summary>What streaming the negatives holds beside the index of the positives.</summary>
    public long StreamingBytes { get; init; }

    /// <summary>Whether the options ask for the negatives to be streamed.</summary>
    public bool Streams => Resources.MustSplit || Resources.Parts is not null;

    /// <summary>Fills in the defaults, and makes the checks that need no data.</summary>
    public static MarkerRequest Of(IEnumerable<string> databases, MarkerOptions options, ReadOptions? reading, ResourceOptions? resources)
    {
        options.Check();
        if (resources?.Parts is < 1 or > MostParts)
        {
            throw new UsageException($"--parts must be from 1 to {MostParts}.");
        }

        var request = new MarkerRequest([.. databases], options, reading ?? new(), (resources ?? new()).Heeding(options.Threads));
        request.Format.Check(RegionRows.Kind, isAnnotated: options.Annotation is not null);
        return !options.FindsChanges || request.Format.NamesChanges ? request : throw new UsageException(
            $"The {request.Format.Name} format has no place for changes. Leave out --changes, or choose tsv, jsonl, fasta, html or genes.");
    }

    /// <summary>No plan can count the windows that will pass, so their memory is checked against the limit just before it is taken.</summary>
    public static MarkerFindings Find(IndexedCorpus indexed, MarkerOptions options, long? maxMemory, Job job)
    {
        options.Check();
        using Lifetime.Hold hold = indexed.Lifetime.Enter();
        Findings windows = indexed.Mine(options.Criterion, options.SelectionFor(indexed.Corpus.Alphabet), job);
        return MarkerFinder.Find(windows, options, ReserverFor(maxMemory));
    }

    /// <summary>What is called with the bytes that are about to be taken, and throws if they do not fit.</summary>
    public static Action<long> ReserverFor(long? maxMemory)
    {
        var limit = MemoryLimit.Of(maxMemory);
        return bytes => limit.Reserve(bytes, "raise --min-support so that fewer windows pass");
    }

    public override MiningOptions SelectionFor(Alphabet alphabet)
    {
        Format.CheckAlphabet(alphabet);
        return Options.SelectionFor(alphabet);
    }

    public override void Check(IReadOnlyList<Database> databases, Strata? strata) => Options.Criterion.Bind(databases, strata);

    public override long HeldBytes(TextShape shape, IReadOnlyList<Database> databases) => WindowBytes + StreamingBytes;
}
