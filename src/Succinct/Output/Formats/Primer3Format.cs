using System.Text;
using Succinct.Basics;

namespace Succinct.Output;

/// <summary>A row as a sequence to design primers on.</summary>
/// <param name="Letters">Its bases.</param>
/// <param name="Specific">The stretches in which a primer may lie, ascending, each from 0 and with an exclusive end.</param>
/// <param name="Gene">The name of its first gene, if it has one.</param>
internal readonly record struct PrimerTemplate(byte[] Letters, IReadOnlyList<(int Start, int End)> Specific, string? Gene);

/// <summary>A Boulder-IO record for each row, which keeps Primer3's primers on the specific letters and leaves all else to its settings.</summary>
internal sealed class Primer3Format() : ResultFormat(OutputFormat.Primer3, RowParts.Template)
{
    /// <summary>Primer3 takes 200 excluded regions, and so one stretch fewer between them.</summary>
    private const int MostStretches = 199;

    public override void CheckAlphabet(Alphabet alphabet)
    {
        if (alphabet != Alphabet.Dna)
        {
            throw new UsageException($"--format primer3 needs DNA, but the input is {(alphabet.IsText() ? "text" : "protein")}. Choose another format.");
        }
    }

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        CheckAlphabet(table.Corpus.Alphabet);
        var output = new OutputBuffer(stream);
        long count = table.ForEach((row, number) =>
        {
            PrimerTemplate template = table.TemplateOf!(row);
            output.Write("SEQUENCE_ID="u8);
            output.WriteId(table.Kind.IdLetter, number);
            output.Write(Encoding.UTF8.GetBytes(template.Gene is null ? "" : "_" + Wording.Printable(template.Gene).Replace(' ', '_')));
            output.Write("\nSEQUENCE_TEMPLATE="u8);
            output.Write(template.Letters);
            string excluded = string.Join(' ', Excluded(template));
            output.Write(Encoding.ASCII.GetBytes(excluded == "" ? "" : $"\nSEQUENCE_EXCLUDED_REGION={excluded}"));

            // A settings file may count from 1, as that of Primer3's web form does.
            output.Write("\nPRIMER_FIRST_BASE_INDEX=0\n=\n"u8);
        });
        output.Flush();
        return count;
    }

    /// <summary>Each start and length of what lies outside the longest specific stretches.</summary>
    private static IEnumerable<string> Excluded(PrimerTemplate template)
    {
        int end = 0;
        foreach ((int Start, int End) stretch in template.Specific.OrderBy(stretch => stretch.Start - stretch.End).Take(MostStretches).Order()
            .Append((template.Letters.Length, template.Letters.Length)))
        {
            if (stretch.Start > end)
            {
                yield return FormattableString.Invariant($"{end},{stretch.Start - end}");
            }

            end = stretch.End;
        }
    }
}
