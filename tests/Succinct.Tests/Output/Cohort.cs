using Succinct.Tests.Support;

namespace Succinct.Tests.Output;

/// <summary>Samples of a few contigs each, on disk as <c>all.list</c>, with the naive answer to where a pattern is.</summary>
internal sealed class Cohort : IDisposable
{
    public Cohort(params string[][] samples)
    {
        Samples = samples;
        for (int sample = 0; sample < samples.Length; sample++)
        {
            Sandbox.WithFasta($"s{sample}.fa", samples[sample]);
        }

        Sandbox.With("all.list", string.Concat(samples.Select((_, sample) => $"s{sample} s{sample}.fa\n")));
    }

    public Sandbox Sandbox { get; } = new();

    public string[][] Samples { get; }

    public static Cohort Draw(Random random)
    {
        int samples = random.Next(2, 6);
        string[] contigs = [.. random.Family(Texts.Dna, 2 * samples, 60).Select(contig => random.Next(3) > 0 ? contig : Texts.ReverseComplement(contig))
            .Select(contig => random.Next(3) > 0 ? contig : contig.Insert(random.Next(contig.Length + 1), "NN"))];
        return new Cohort([.. contigs.Chunk(2)]);
    }

    /// <summary>Every place in the order of the input. A palindrome's place is listed once.</summary>
    public IEnumerable<(int Sample, string Record, int Start, char Strand)> Places(string pattern, bool bothStrands = true)
    {
        string opposite = bothStrands ? Texts.ReverseComplement(pattern) : pattern;
        return
            from sample in Enumerable.Range(0, Samples.Length)
            from contig in Samples[sample].Index()
            from start in Enumerable.Range(0, Math.Max(0, contig.Item.Length - pattern.Length + 1))
            let letters = contig.Item.Substring(start, pattern.Length)
            where letters == pattern || letters == opposite
            select (sample, $"s{sample}_{contig.Index + 1}", start, letters == pattern ? '+' : '-');
    }

    public void Dispose() => Sandbox.Dispose();
}
