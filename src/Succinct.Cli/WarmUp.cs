namespace Succinct.Cli;

/// <summary>
/// Mines a tiny input on a spare core while the arguments are parsed and the files are opened. This makes the JIT compile the
/// kernels early. Otherwise every thread would wait a tenth of a second for them.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            // A task swallows its exceptions, so a failure such as lack of memory cannot crash the process.
            _ = Task.Factory.StartNew(MineToy, TaskCreationOptions.LongRunning);
        }
    }

    private static void MineToy()
    {
        string toy = new(new Random(1).GetItems<char>("ACGT", 600));
        using var sequences = SequenceSet.FromStrings([("toy", [toy, toy + toy])], Alphabet.Dna);
        using var index = SequenceIndex.Build(sequences);
        index.Mine(Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All))).WriteTo(Stream.Null);
    }
}
