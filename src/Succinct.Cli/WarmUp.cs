using System.Globalization;

namespace Succinct.Cli;

/// <summary>
/// Mines a tiny input on a spare core while the arguments are parsed and the files are opened. This makes the JIT compile the
/// kernels early. Otherwise every thread would wait a tenth of a second for them.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        int threads = ThreadsFor(arguments, Environment.ProcessorCount);
        if (threads > 0)
        {
            // A task swallows its exceptions, so a failure such as lack of memory cannot crash the process.
            _ = Task.Factory.StartNew(() => MineToy(threads), TaskCreationOptions.LongRunning);
        }
    }

    /// <summary>Two threads reach all the code. The main thread counts against <c>--threads</c>, which is read here since parsing comes later.</summary>
    public static int ThreadsFor(string[] arguments, int cores)
    {
        int spare = cores > 1 ? 2 : 0;
        for (int i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Split('=', ':') is ["--threads", .. string[] value]
                && int.TryParse(value.Length > 0 ? value[0] : i + 1 < arguments.Length ? arguments[i + 1] : null, CultureInfo.InvariantCulture, out int given))
            {
                spare = Math.Min(spare, given - 1);
            }
        }

        return spare;
    }

    private static void MineToy(int threads)
    {
        string toy = new(new Random(1).GetItems<char>("ACGT", 600));
        using var sequences = SequenceSet.FromStrings([("toy", [toy, toy + toy])], Alphabet.Dna);
        using var index = SequenceIndex.Build(sequences, new IndexOptions { Threads = threads });
        index.Mine(Criterion.Frequent(new FrequencyRange(Threshold.All, Threshold.All)), new MiningOptions { Threads = threads }).WriteTo(Stream.Null);
    }
}
