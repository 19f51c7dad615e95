using System.Text;
using Succinct.Mining;
using Succinct.Mining.Rules;

namespace Succinct.Output;

/// <summary>Writes one value after another in a format's syntax.</summary>
/// <param name="output">Where to write.</param>
/// <param name="names">How a name is escaped.</param>
/// <param name="listed">How a name in a list with commas is escaped.</param>
/// <param name="letters">How a sequence is escaped.</param>
/// <param name="isJson">Whether text is quoted, lists have brackets, and what is not finite is null.</param>
internal sealed class CellWriter(OutputBuffer output, TextField names, TextField listed, TextField letters, bool isJson = false)
{
    public void Count(long count) => output.Write(count);

    public void Number(double number)
    {
        if (isJson && !double.IsFinite(number))
        {
            output.Write("null"u8);
        }
        else
        {
            output.WriteScore(number);
        }
    }

    public void P(PValue p) => output.WriteAscii(p.ToString());

    /// <summary>Writes <c>+</c> or <c>-</c> as it is, though a name that starts so is escaped.</summary>
    public void Strand(bool isReverse)
    {
        InJson('"');
        output.Write(isReverse ? '-' : '+');
        InJson('"');
    }

    public void Name(string name) => Name(Encoding.UTF8.GetBytes(name));

    public void Name(ReadOnlySpan<byte> name) => Quoted(names, name);

    public void Names(IEnumerable<string> list)
    {
        InJson('[');
        foreach ((int i, string name) in list.Index())
        {
            output.Write(i == 0 ? default : ","u8);
            Quoted(listed, Encoding.UTF8.GetBytes(name));
        }

        InJson(']');
    }

    public void Letters(ReadOnlySpan<byte> sequence) => Quoted(letters, sequence);

    /// <summary>Writes a pattern straight from the text, since it may be too long to hold.</summary>
    public void Letters(in Match match)
    {
        InJson('"');
        letters.Write(match, output);
        InJson('"');
    }

    private void Quoted(TextField field, ReadOnlySpan<byte> text)
    {
        InJson('"');
        field.Write(text, output);
        InJson('"');
    }

    private void InJson(char mark)
    {
        if (isJson)
        {
            output.Write(mark);
        }
    }
}
