using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>All that is known of one output format: its writer, what it needs of the rows, and its memory.</summary>
/// <param name="id">Its public name.</param>
/// <param name="needs">What the rows must offer.</param>
internal abstract class ResultFormat(OutputFormat id, RowParts needs)
{
    /// <summary>In the order in which messages offer them.</summary>
    private static readonly ResultFormat[] All =
    [
        new TsvFormat(), new JsonlFormat(), new FastaFormat(), new BedFormat(), new HtmlFormat(), new GenesFormat(),
        new PyseerFormat(), new RtabFormat(), new KinshipFormat(), new Primer3Format(),
    ];

    public OutputFormat Id => id;

    /// <summary>Its name as <c>--format</c> takes it.</summary>
    public string Name => id.ToString().ToLowerInvariant();

    public bool NeedsDocuments => needs.HasFlag(RowParts.Documents);

    /// <summary>Whether it lists the occurrences of patterns.</summary>
    public bool NeedsPlaces => (needs & (RowParts.Places | RowParts.Report)) != 0;

    /// <summary>Whether it tells where patterns occur, which takes an index of all the documents.</summary>
    public bool NeedsWholeIndex => NeedsDocuments || NeedsPlaces;

    /// <summary>Whether it has a place for the genes of an annotation.</summary>
    public virtual bool NamesGenes => (needs & (RowParts.Places | RowParts.Documents)) == 0;

    /// <summary>Whether it has a place for the changes of regions.</summary>
    public bool NamesChanges => NamesGenes && !needs.HasFlag(RowParts.Template);

    /// <summary>Whether it shows single documents where it can.</summary>
    public bool IsReport => needs.HasFlag(RowParts.Report);

    public static ResultFormat Of(OutputFormat format) =>
        Array.Find(All, known => known.Id == format) ?? throw new ArgumentOutOfRangeException(nameof(format));

    /// <summary>Makes the checks that need no data.</summary>
    /// <exception cref="UsageException">It cannot hold such rows, or it lists genes and there are none.</exception>
    public void Check(RowKind rows, bool isAnnotated)
    {
        if (!Holds(rows))
        {
            string[] names = [.. All.Where(other => other.Holds(rows)).Select(other => other.Name)];
            throw new UsageException($"{rows.Plural} cannot be written as {Name}. Choose {string.Join(", ", names[..^1])} or {names[^1]}{rows.OtherWay}.");
        }

        if (needs.HasFlag(RowParts.Genes) && !isAnnotated)
        {
            throw new UsageException($"--format {Name} needs genes. Name a file of them with --annotate.");
        }
    }

    /// <exception cref="UsageException">There are more documents than it can hold.</exception>
    public virtual void CheckSize(IReadOnlyList<Database> databases)
    {
    }

    /// <exception cref="UsageException">It cannot hold such letters.</exception>
    public virtual void CheckAlphabet(Alphabet alphabet)
    {
    }

    /// <exception cref="InputException">Its readers would misread a name.</exception>
    public virtual void CheckNames(Corpus corpus)
    {
    }

    /// <summary>Tells of names that it carries, but its usual readers would drop or misread.</summary>
    public virtual IReadOnlyList<string> WarningsOfNames(Corpus corpus) => [];

    /// <summary>The memory that it holds while the traversal runs.</summary>
    public virtual long HeldBytes(TextShape shape) => 0;

    /// <summary>The memory that it takes once the traversal has ended.</summary>
    public virtual long WritingBytes(TextShape shape, int threads) => 0;

    /// <summary>About the bytes that some patterns take; zero where those do not grow with the patterns. It errs low.</summary>
    public virtual double SizeOf(StringTotals patterns, LineSizes sizes) => 0;

    /// <returns>The number of rows.</returns>
    public abstract long Write<TRow>(ResultTable<TRow> table, Stream stream);

    private bool Holds(RowKind rows) => rows.Offers.HasFlag(needs);
}
