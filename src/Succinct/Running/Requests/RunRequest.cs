using Succinct.Basics;
using Succinct.Output;
using Succinct.Planning;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A job that mines an index, as it was asked for. It tells the planner all that differs between commands.</summary>
/// <param name="Databases">The arguments that name the input.</param>
/// <param name="Reading">How that is read.</param>
/// <param name="Resources">What the run may use.</param>
internal abstract record RunRequest(string[] Databases, ReadOptions Reading, ResourceOptions Resources)
{
    public ResultFormat Format => ResultFormat.Of(Resources.Format);

    /// <summary>Why the job cannot be split, judging from the request alone. Null if nothing in the request prevents it.</summary>
    public virtual string? Obstacle => "only emerging and frequent can be mined part by part";

    /// <summary>Whether it looks for the places of strings, whatever the format.</summary>
    public virtual bool Locates => false;

    public static string ReadOnce(string file) => $"{file} can be read only once, but each part reads its own documents";

    public static UsageException CannotSplit(string obstacle) =>
        new($"This job cannot be split: {obstacle}. Leave out --split, --work-dir and --part.");

    /// <summary>The strings that the traversal will keep.</summary>
    public abstract MiningOptions SelectionFor(Alphabet alphabet);

    /// <exception cref="UsageException">The question does not suit these databases.</exception>
    public abstract void Check(IReadOnlyList<Database> databases, Strata? strata);

    /// <summary>Is told, before any file is read, how many documents there are at least.</summary>
    /// <exception cref="UsageException">They are too many.</exception>
    public virtual void CheckDocuments(long documents)
    {
    }

    /// <summary>What the consumer of the strings holds, for the plan to allow for.</summary>
    public virtual long HeldBytes(TextShape shape, IReadOnlyList<Database> databases) => 0;

    /// <summary>A number of documents that every string with a count for each stratum is in.</summary>
    public virtual int FewestDocuments(IReadOnlyList<Database> databases, Strata strata) => 1;

    /// <summary>Adds to a model what only the request knows.</summary>
    public MemoryModel Complete(MemoryModel model, TextShape shape, IReadOnlyList<Database> databases, Strata? strata) =>
        model with { ExtraBytes = HeldBytes(shape, databases), Locates = Locates, FewestDocuments = strata is null ? 1 : FewestDocuments(databases, strata) };

    /// <summary>The job of the steps that come before there is a plan.</summary>
    public Job StartJob(IProgress<PhaseProgress>? progress, CancellationToken cancellation) => new(Resources.MostThreads, progress, cancellation);
}
