using BenchmarkDotNet.Attributes;
using Succinct.Basics;
using Succinct.Index;

namespace Succinct.Benchmarks.Kernels;

/// <summary>Time for one thread to stream all the blocks of a parsed cohort of 32 M symbols, which have about 500,000 rows.</summary>
public class BlockKernels : IDisposable
{
    private const int Letters = 16_000_000;

    private SequenceIndex _index = null!;

    /// <summary>A block has about a row for each genome, so more genomes make fewer and larger blocks.</summary>
    [Params(16, 256)]
    public int Genomes { get; set; }

    [GlobalSetup]
    public void Build()
    {
        using var sequences = SequenceSet.FromStrings([("cohort", SeededSequences.Cohort(Genomes, Letters / Genomes))], Alphabet.Dna);
        _index = SequenceIndex.Build(sequences, new IndexOptions { Form = IndexForm.Parsed, PhraseLength = 64 });
    }

    [Benchmark]
    public long StreamBlocks()
    {
        long rows = 0;
        ((IPhraseIndex)_index.Indexed.Index).VisitBlocks(new Job(1), (block, _) => rows += block.Rows.Length);
        return rows;
    }

    public void Dispose()
    {
        _index?.Dispose();
        GC.SuppressFinalize(this);
    }
}
