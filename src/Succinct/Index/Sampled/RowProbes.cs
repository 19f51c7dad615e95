using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Finds the stretches of rows that can hold a wanted node, by decoding only every few rows.</summary>
/// <remarks>
/// A wanted node holds two neighbouring probes, which then share the shortest wanted length. It ends before the first probe on
/// either side that does not. So all the other rows can be skipped.
/// </remarks>
internal static unsafe class RowProbes
{
    /// <summary>Starting a block takes about as long as visiting this many rows, so a narrower gap is not skipped.</summary>
    private const int NarrowestGap = 48;

    /// <summary>The ascending stretches between two rows. The block's positions are overwritten.</summary>
    public static List<(long First, long End)> Find<TBwt>(BlockDecoder<TBwt> decoder, PackedText text, RowScan scan, (long First, long End) rows, RowBlock block)
        where TBwt : struct, IBwt
    {
        List<(long First, long End)> found = [];
        long spacing = scan.ProbeSpacing, previous = -1;
        long* positions = block.Positions;
        for (long row = rows.First; row < rows.End;)
        {
            int count = (int)Math.Min(Math.Min(block.Capacity, Cache.Burst), ((rows.End - 1 - row) / spacing) + 1);
            decoder.DecodeSpaced(row, spacing, count, positions);
            for (int i = 0; i < count; i++)
            {
                text.Prefetch(positions[i]);
            }

            for (int i = 0; i < count; previous = positions[i++], row += spacing)
            {
                if (previous >= 0 && ShareLetters(text, previous, positions[i], scan.Shortest))
                {
                    found.AddJoined(Math.Max(rows.First, row - (2 * spacing) + 1), Math.Min(rows.End, row + spacing), NarrowestGap);
                }
            }
        }

        return found;
    }

    /// <summary>The first window turns most pairs away before the end of the smaller suffix is looked up.</summary>
    private static bool ShareLetters(PackedText text, long smaller, long larger, int letters) =>
        text.Agreement(text.Window(smaller), text.Window(larger)) >= Math.Min(letters, text.WindowLetters)
        && text.Segments.LettersFrom(smaller) >= letters
        && text.CommonPrefix(smaller, larger, letters) == letters;
}
