using Succinct.Input.Streams;

namespace Succinct.Input.Formats;

/// <summary>Gives the records of a GenBank, EMBL or GFF3 file one by one: the name, the features, and the sequence in pieces.</summary>
internal abstract class AnnotatedReader
{
    public string Name { get; protected set; } = "";

    /// <summary>The line on which the record starts.</summary>
    public long Line { get; protected set; }

    /// <summary>The record's genes and their products. Empty unless they were asked for.</summary>
    public IReadOnlyList<Feature> Features { get; protected set; } = [];

    /// <param name="format">What the lines are. FASTA reads as GFF3 without features.</param>
    /// <param name="lines">The file, at its start.</param>
    /// <param name="features">Given to ask for the features. Without them, no memory is held and no fault in them matters.</param>
    public static AnnotatedReader Open(AnnotatedFormat format, LineReader lines, FileFeatures? features = null) =>
        format == AnnotatedFormat.Gff ? new GffReader(lines, features) : new FlatFileReader(lines, format == AnnotatedFormat.Embl, features);

    /// <summary>Moves to the next record, past whatever is left of this one.</summary>
    public abstract bool NextRecord();

    /// <summary>The next piece of the record's sequence, valid until the next call. It may hold white space and digits.</summary>
    public abstract bool NextPiece(out ReadOnlySpan<byte> piece);

    /// <summary>Whether a byte of a piece takes a position in the record, as letters and gaps do.</summary>
    public static bool IsPosition(byte value) => value is > (byte)' ' and < 0x7F and (< (byte)'0' or > (byte)'9');

    /// <summary>Copies the positions of a piece in upper case, as many as fit, and returns their number.</summary>
    public static int CopyPositions(ReadOnlySpan<byte> piece, Span<byte> target)
    {
        // Most lines are nothing but capital letters.
        if (!piece.ContainsAnyExceptInRange((byte)'A', (byte)'Z') && piece.TryCopyTo(target))
        {
            return piece.Length;
        }

        int count = 0;
        for (int i = 0; i < piece.Length && count < target.Length; i++)
        {
            target[count] = (byte)char.ToUpperInvariant((char)piece[i]);
            count += IsPosition(piece[i]) ? 1 : 0;
        }

        return count;
    }
}
