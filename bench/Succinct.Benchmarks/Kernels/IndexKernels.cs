using BenchmarkDotNet.Attributes;
using Succinct.Basics;
using Succinct.Index;
using Succinct.Index.Sampled;
using Succinct.Index.Sampled.Construction;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct.Benchmarks.Kernels;

/// <summary>Time per row on indexes of about 16 M symbols at sample rate 8.</summary>
public unsafe class IndexKernels : IDisposable
{
    private const int Rows = RowBlock.MostRows;

    private readonly RowBlock _block = new(Rows);
    private Corpus _corpus = null!;
    private SampledIndex _index = null!;
    private IRowReader _reader = null!;
    private long _firstRow;

    [Params("random DNA", "cohort", "protein")]
    public string Text { get; set; } = "";

    [GlobalSetup]
    public void Build()
    {
        IEnumerable<string> documents = Text switch
        {
            "random DNA" => SeededSequences.Random("ACGT", 5000, 1),
            "cohort" => SeededSequences.Cohort(64, 125_000),
            _ => SeededSequences.Random("ACDEFGHIKLMNPQRSTVWY", 10_000, 1),
        };
        _corpus = CorpusReader.FromStrings([(Text, [.. documents])], Text == "protein" ? Alphabet.Protein : Alphabet.Dna, Strand.Both);
        _index = SampledIndexBuilder.Build((PackedText)_corpus.Text, new IndexOptions { SampleRate = 8 }, new Job(Environment.ProcessorCount));
        _reader = _index.OpenRows(Rows);
        DecodeBlock();
    }

    /// <summary>Each step waits for the one before, as in the 2008 implementation.</summary>
    [Benchmark(OperationsPerInvoke = Rows)]
    public long LfOneAtATime()
    {
        IBwt bwt = _index.Bwt;
        for (int i = 0; i < Rows; i++)
        {
            int symbol = bwt.SymbolAt(_firstRow);
            _firstRow = symbol == 0 ? (_firstRow + 1) % _index.Text.Length : bwt.Step(symbol, _firstRow);
        }

        return _firstRow;
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void DecodeBlock()
    {
        _firstRow = (_firstRow + Rows) % (_index.Text.Length - Rows);
        _block.MoveTo(_firstRow, Rows);
        _reader.ReadPositions(_block);
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void ReadLcps() => _reader.ReadLcps(_block);

    [Benchmark(OperationsPerInvoke = Rows)]
    public long CompareNeighbours()
    {
        PackedText text = _index.Text;
        long sum = 0;
        for (int i = 1; i < Rows; i++)
        {
            sum += text.CommonPrefix(_block.Positions[i], _block.Positions[i - 1], text.Segments.LettersFrom(_block.Positions[i - 1]));
        }

        return sum;
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _index?.Dispose();
        _corpus?.Dispose();
        _block.Dispose();
        GC.SuppressFinalize(this);
    }
}
