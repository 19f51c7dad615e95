using System.Globalization;
using System.Runtime.CompilerServices;

namespace Succinct.Cli;

/// <summary>
/// Runs a tiny input on a spare core ahead of the real one, so that the JIT compiles the kernels early. Otherwise every thread
/// would wait for each of them in turn. The native executable needs none of this.
/// </summary>
internal sealed class WarmUp(string[] arguments)
{
    private readonly int _threads = RuntimeFeature.IsDynamicCodeCompiled ? ThreadsFor(arguments, Environment.ProcessorCount) : 0;

    /// <summary>Both forms build a sampled index, so that can start while the arguments are parsed and the files are opened.</summary>
    public void StartIndexing() => Start(() => IndexToy(IndexForm.Sampled).Dispose());

    /// <summary>Starts on the traversal, once a plan has chosen the form.</summary>
    public void StartMining(IndexForm form) => Start(() =>
    {
        using SequenceIndex index = IndexToy(form);
        index.Mine(Criterion.Emerging(), new MiningOptions { Threads = _threads }).WriteTo(Stream.Null);
    });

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

    private void Start(Action work)
    {
        if (_threads > 0)
        {
            // A task swallows its exceptions, so a failure such as lack of memory cannot crash the process.
            _ = Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);
        }
    }

    private SequenceIndex IndexToy(IndexForm form)
    {
        string toy = new(new Random(1).GetItems<char>("ACGT", 600));
        using var sequences = SequenceSet.FromStrings([("positive", [toy, toy + toy]), ("negative", [toy[..200]])], Alphabet.Dna);
        return SequenceIndex.Build(sequences, new IndexOptions { Form = form, Threads = _threads });
    }
}
