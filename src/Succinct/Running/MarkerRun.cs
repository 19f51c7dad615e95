using Succinct.Basics;
using Succinct.Markers;
using Succinct.Planning;

namespace Succinct.Running;

/// <summary>Finds markers in an index, within a memory limit.</summary>
internal static class MarkerRun
{
    /// <summary>No plan can count the windows that will pass, so their memory is checked against the limit just before it is taken.</summary>
    public static MarkerFindings Find(IndexedCorpus indexed, MarkerOptions options, long? maxMemory, Job job)
    {
        using Lifetime.Hold hold = indexed.Lifetime.Enter();
        var limit = MemoryLimit.Of(maxMemory);
        return MarkerFinder.Find(indexed.Mine(options.Criterion, options.SelectionFor(indexed.Corpus.Alphabet), job), options, bytes =>
        {
            if (Environment.WorkingSet + bytes is var needed && needed > limit.Bytes)
            {
                throw limit.Refuse(needed + (needed / 8), "raise --min-support so that fewer windows pass");
            }
        });
    }
}
