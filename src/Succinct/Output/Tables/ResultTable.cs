using Succinct.Basics;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Output;

/// <summary>What rows can offer beyond their columns, and what a format may need of them.</summary>
[Flags]
internal enum RowParts
{
    None = 0,

    /// <summary>A sequence.</summary>
    Letters = 1,

    /// <summary>A place in a record, or every occurrence of a string.</summary>
    Places = 2,

    /// <summary>The documents that hold a string.</summary>
    Documents = 4,

    /// <summary>An order in which each gene has a best row.</summary>
    Genes = 8,

    Report = 16,

    /// <summary>A sequence, with the stretches of it that tell the groups apart.</summary>
    Template = 32,
}

/// <summary>A kind of row, which is known before any is found.</summary>
/// <param name="Plural">What a sentence that starts with such rows calls them.</param>
/// <param name="IdLetter">A row's id is this and its number from 1.</param>
/// <param name="Offers">What decides the formats that can hold them.</param>
/// <param name="OtherWay">What to try for another format, as the end of a sentence.</param>
internal sealed record RowKind(string Plural, char IdLetter, RowParts Offers, string OtherWay = "");

/// <summary>A stretch of a record, with the length that it covers as given.</summary>
internal readonly record struct RowPlace(RecordPlace Place, int Length);

/// <summary>The rows of any command, as every format takes them. Its kind says which of the optional parts are set.</summary>
/// <param name="Kind">What the rows are.</param>
/// <param name="Fields">The columns.</param>
/// <param name="Rows">They may be found only while they are enumerated.</param>
/// <param name="Corpus">The names of documents and records.</param>
/// <param name="Job">Threads, progress and cancellation.</param>
internal sealed record ResultTable<TRow>(RowKind Kind, IReadOnlyList<Field<TRow>> Fields, IEnumerable<TRow> Rows, Corpus Corpus, Job Job)
{
    /// <summary>Set where each row lies in one place.</summary>
    public Func<TRow, RowPlace>? PlaceOf { get; init; }

    /// <summary>What FASTA puts under the header, where that is none of the columns.</summary>
    public Field<TRow>? Sequence { get; init; }

    public Func<TRow, PrimerTemplate>? TemplateOf { get; init; }

    /// <summary>What BED calls a row, where that is not its id.</summary>
    public Func<TRow, string>? NameOf { get; init; }

    /// <summary>Set where the rows are strings of an index, which has their documents and their occurrences.</summary>
    public IStrings? Strings { get; init; }

    /// <summary>Gathers the rows by gene, and also gives their number.</summary>
    public Func<(ResultTable<GeneRow> Genes, long Rows)>? ByGene { get; init; }

    /// <summary>Writes the HTML report, and gives the number of rows.</summary>
    public Func<Stream, long>? WriteReport { get; init; }

    /// <summary>Calls back with each row and its number from 1.</summary>
    /// <returns>The number of rows.</returns>
    public long ForEach(Action<TRow, long> write)
    {
        long count = 0;
        foreach (TRow row in Rows)
        {
            Job.Cancellation.ThrowIfCancellationRequested();
            write(row, ++count);
        }

        return count;
    }
}
