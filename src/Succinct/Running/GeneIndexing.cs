using Succinct.Basics;
using Succinct.Bits;
using Succinct.Genes;
using Succinct.Index.Forms;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>Builds the sampled index of an annotation's genes. Its memory goes back when it is no longer reachable.</summary>
internal static class GeneIndexing
{
    /// <summary>Every seed that is found is located, so the samples are dense.</summary>
    private const int SampleRate = 4;

    public static GeneIndex Build(IReadOnlyList<Gene> genes, GeneAlphabet alphabet, Job job)
    {
        List<byte> codes = [];
        List<long> ends = [];
        List<int> documents = [];
        for (int gene = 0; gene < genes.Count; gene++)
        {
            ReadOnlySpan<byte> encoded = alphabet.Encode(genes[gene]);
            foreach (Range stretch in encoded.Split(GeneAlphabet.Break))
            {
                if (!encoded[stretch].IsEmpty)
                {
                    codes.AddRange(encoded[stretch]);
                    ends.Add(codes.Count);
                    documents.Add(gene);
                    codes.Add(GeneAlphabet.Break);
                }
            }
        }

        if (codes.Count == 0)
        {
            return new GeneIndex(genes, alphabet, [], null);
        }

        var memory = new AllocationGroup();
        var segments = new SegmentMap(BufferOf(ends, memory), BufferOf(documents, memory), bothStrands: alphabet.IsDna);
        var text = new PackedText(Pack(codes, PackedText.BitsFor(alphabet.Letters.Length), memory), alphabet.Letters, segments);
        var silent = new Job(job.Threads, progress: null, job.Cancellation);
        return new GeneIndex(
            genes, alphabet, OnEveryStrand(codes, segments), memory.Add(() => IndexForms.BuildSuffixArray(text, new IndexOptions { SampleRate = SampleRate }, silent)));
    }

    private static NativeBuffer<T> BufferOf<T>(List<T> values, AllocationGroup memory)
        where T : unmanaged
    {
        NativeBuffer<T> buffer = memory.Allocate<T>(values.Count);
        values.CopyTo(buffer.Slice(0, values.Count));
        return buffer;
    }

    private static NativeBuffer<ulong> Pack(List<byte> codes, int bits, AllocationGroup memory)
    {
        NativeBuffer<ulong> words = memory.Allocate<ulong>(((long)codes.Count * bits / 64) + 2);
        var writer = new BitWriter(words);
        foreach (byte code in codes)
        {
            writer.Write(code == GeneAlphabet.Break ? 0UL : code, bits);
        }

        return words;
    }

    private static byte[] OnEveryStrand(List<byte> forward, SegmentMap segments)
    {
        byte[] codes = new byte[segments.Length];
        forward.CopyTo(codes);
        for (int position = forward.Count; position < codes.Length - 1; position++)
        {
            // The codes of two complementary bases add up to 3.
            byte opposite = codes[segments.Opposite(position, 1)];
            codes[position] = opposite == GeneAlphabet.Break ? opposite : (byte)(3 - opposite);
        }

        codes[^1] = GeneAlphabet.Break;
        return codes;
    }
}
