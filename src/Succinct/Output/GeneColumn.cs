using Succinct.Text;

namespace Succinct.Output;

/// <summary>Writes a row's genes after its other figures. Null stands for a run without an annotation, and writes nothing.</summary>
internal static class GeneColumn
{
    public const string Name = "genes";

    private static readonly TextField InCell = new("\\\",", "=+-@");
    private static readonly TextField InHeader = new("\\ ,", "");

    public static void WriteTsv(Gene[]? genes, OutputBuffer output) => Write(genes, "\t"u8, InCell, default, default, output);

    public static void WriteFasta(Gene[]? genes, OutputBuffer output) => Write(genes, " genes="u8, InHeader, default, default, output);

    public static void WriteJson(Gene[]? genes, OutputBuffer output) => Write(genes, ",\"genes\":["u8, TextField.Json, "\""u8, "]"u8, output);

    private static void Write(Gene[]? genes, ReadOnlySpan<byte> before, TextField field, ReadOnlySpan<byte> quote, ReadOnlySpan<byte> after, OutputBuffer output)
    {
        if (genes is null)
        {
            return;
        }

        output.Write(before);
        for (int i = 0; i < genes.Length; i++)
        {
            output.Write(i == 0 ? default : ","u8);
            output.Write(quote);
            field.Write(genes[i].Name, output);
            output.Write(quote);
        }

        output.Write(after);
    }
}
