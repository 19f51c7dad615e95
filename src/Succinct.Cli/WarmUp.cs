using Succinct.Indexing;
using Succinct.Indexing.Construction;
using Succinct.Mining;
using Succinct.Mining.Criteria;
using Succinct.Sequences;
using Succinct.Sequences.Reading;

namespace Succinct.Cli;

/// <summary>
/// Mines a toy on a spare core while the arguments are parsed and the files opened. That compiles the kernels, which
/// would otherwise stall every thread for a tenth of a second.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(MineToy) { IsBackground = true }.Start();
        }
    }

    private static void MineToy()
    {
        string toy = new(new Random(1).GetItems<char>("ACGT", 600));
        using Corpus corpus = CorpusReader.FromStrings([("toy", [toy, toy + toy])], Alphabet.Dna, Strand.Both);
        var job = new Job(1);
        using SuffixIndex index = IndexBuilder.Build(corpus.Text, new IndexOptions { BatchSymbols = 2000 }, job);
        var criterion = new FrequentCriterion(corpus.Databases, [new FrequencyRange(Threshold.All, Threshold.All)]);
        _ = Miner.Mine(new MiningTask(index, corpus.DatabaseOfDocument, 1, criterion, new MiningOptions()), job).Count();
    }
}
