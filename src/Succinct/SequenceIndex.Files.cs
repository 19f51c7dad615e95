using Succinct.Basics;
using Succinct.Running;

namespace Succinct;

// Saving, opening and regrouping.
public sealed partial class SequenceIndex
{
    /// <summary>Maps a saved index into memory. That is quick: most of it is checked only when first read.</summary>
    /// <param name="path">The file, which must not change while it is open.</param>
    /// <exception cref="InputException">The file is missing, foreign, newer or damaged. Any later call may find damage too.</exception>
    public static SequenceIndex Open(string path) => new(IndexedCorpus.Open(path));

    /// <summary>Saves the index with its sequences and names. The file appears under its name only when complete.</summary>
    /// <param name="path">The file, by custom <c>*.sidx</c>.</param>
    /// <param name="threads">The threads that count documents first; all cores when null.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public void Save(string path, int? threads = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        Indexed.Save(path, new Job(threads, progress, cancellationToken));
    }

    /// <summary>Checks every checksum of a saved index now.</summary>
    /// <param name="threads">All cores when null.</param>
    /// <param name="progress">Told how far the call has come.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="InputException">The file is damaged.</exception>
    public void Verify(int? threads = null, IProgress<PhaseProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        using Lifetime.Hold hold = Lifetime.Enter();
        Indexed.Index.Verify(new Job(threads, progress, cancellationToken));
    }

    /// <summary>The same documents in other databases, with nothing rebuilt. Either index may be disposed first.</summary>
    /// <param name="groups">The table that labels the documents.</param>
    /// <exception cref="InputException">The table is missing or broken, or its names do not match.</exception>
    public SequenceIndex Regroup(GroupTable groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        return new SequenceIndex(Indexed.Regroup(groups));
    }
}
