using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

/// <summary>Documents of a few contigs each, written to disk and listed in <c>all.list</c>, with a naive search for patterns.</summary>
internal sealed class Cohort : IDisposable
{
    public Cohort(params string[][] documents)
    {
        Documents = documents;
        for (int document = 0; document < documents.Length; document++)
        {
            Sandbox.WithFasta($"s{document}.fa", documents[document]);
        }

        Sandbox.With("all.list", string.Concat(documents.Select((_, document) => $"s{document} s{document}.fa\n")));
    }

    public Sandbox Sandbox { get; } = new();

    public string[][] Documents { get; }

    public static Cohort Draw(Random random)
    {
        int documents = random.Next(2, 6);
        string[] contigs = [.. random.Family(Texts.Dna, 2 * documents, 60).Select(contig => random.Next(3) > 0 ? contig : Texts.ReverseComplement(contig))
            .Select(contig => random.Next(3) > 0 ? contig : contig.Insert(random.Next(contig.Length + 1), "NN"))];
        return new Cohort([.. contigs.Chunk(2)]);
    }

    /// <summary>Every place in the order of the input. A palindrome's place is listed once.</summary>
    public IEnumerable<(int Document, string Record, int Start, char Strand)> Places(string pattern, bool bothStrands = true)
    {
        string opposite = bothStrands ? Texts.ReverseComplement(pattern) : pattern;
        return
            from document in Enumerable.Range(0, Documents.Length)
            from contig in Documents[document].Index()
            from start in Enumerable.Range(0, Math.Max(0, contig.Item.Length - pattern.Length + 1))
            let letters = contig.Item.Substring(start, pattern.Length)
            where letters == pattern || letters == opposite
            select (document, $"s{document}_{contig.Index + 1}", start, letters == pattern ? '+' : '-');
    }

    public void Dispose() => Sandbox.Dispose();
}
