using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Succinct.Bits;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Output.Occurrences;

/// <summary>Writes the <c>sample:occurrences</c> entries of a line, of which a cohort's output has billions.</summary>
/// <remarks>Where all the names are short, each entry is kept ready in a slot that is copied whole, and only its digit is filled in.</remarks>
internal sealed class PyseerEntries
{
    private const int SlotBytes = 32;
    private const int MostSlots = 1 << 15;
    private const int EntriesAtOnce = 128;

    private readonly Catalog _catalog;

    // The last byte of a slot is the length of its entry. A digit stands for the count.
    private readonly byte[]? _slots;

    public PyseerEntries(Catalog catalog)
    {
        _catalog = catalog;
        LongestName = Enumerable.Range(0, catalog.DocumentCount).Select(document => catalog.DocumentName(document).Length).DefaultIfEmpty().Max();
        _slots = LongestName + " :1".Length < SlotBytes && catalog.DocumentCount <= MostSlots ? new byte[catalog.DocumentCount * SlotBytes] : null;
        for (int document = 0; _slots is not null && document < catalog.DocumentCount; document++)
        {
            byte[] entry = [(byte)' ', .. catalog.DocumentName(document), .. ":1"u8];
            entry.CopyTo(_slots, document * SlotBytes);
            _slots[((document + 1) * SlotBytes) - 1] = (byte)entry.Length;
        }
    }

    public int LongestName { get; }

    /// <param name="tally">The documents and their occurrences.</param>
    /// <param name="least">A document with fewer occurrences is not listed.</param>
    /// <param name="halving">One to halve each count, and otherwise zero.</param>
    /// <param name="output">Where to write.</param>
    public void Write(DocumentTally tally, long least, int halving, OutputBuffer output)
    {
        ReadOnlySpan<long> occurrences = tally.Occurrences;
        for (ReadOnlySpan<int> documents = tally.Documents; !documents.IsEmpty;)
        {
            int written = _slots is null ? 0 : WriteSingleDigits(documents[..Math.Min(EntriesAtOnce, documents.Length)], occurrences, least, halving, output);
            if (written == 0 && occurrences[documents[0]] >= least)
            {
                output.Write(' ');
                output.Write(_catalog.DocumentName(documents[0]));
                output.Write(':');
                output.Write(occurrences[documents[0]] >> halving);
            }

            documents = documents[Math.Max(1, written)..];
        }
    }

    /// <returns>How many of the documents, from the first on, were listed with one digit.</returns>
    [MethodImpl(Kernel.Loop)]
    private int WriteSingleDigits(ReadOnlySpan<int> documents, ReadOnlySpan<long> occurrences, long least, int halving, OutputBuffer output)
    {
        Span<byte> room = output.Room(EntriesAtOnce * SlotBytes);
        int done = 0, filled = 0;
        for (long count; done < documents.Length && (count = occurrences[documents[done]]) >= least && count >> halving <= 9; done++)
        {
            ReadOnlySpan<byte> slot = _slots.AsSpan(documents[done] * SlotBytes, SlotBytes);
            Vector256.Create(slot).CopyTo(room[filled..]);
            filled += slot[^1];
            room[filled - 1] = (byte)('0' + (count >> halving));
        }

        output.Advance(filled);
        return done;
    }
}
