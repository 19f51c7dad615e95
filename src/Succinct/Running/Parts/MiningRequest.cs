using Succinct.Output;

namespace Succinct.Running.Parts;

/// <summary>A mining job as it was asked for.</summary>
internal sealed record MiningRequest(string[] Databases, Criterion Criterion, MiningOptions Options, ReadOptions Reading, ResourceOptions Resources)
{
    /// <summary>Why the job cannot be split, judging from the request alone. Null if nothing in the request prevents it.</summary>
    public string? Obstacle => !Criterion.CanSplit ? "only emerging and frequent can be mined part by part"
        : Resources.Format.NeedsOccurrences() ? $"the {Resources.Format.ToString().ToLowerInvariant()} format needs the occurrences in all documents at once"
        : Options.Distinct ? "--distinct needs each pattern's documents all at once"
        : null;

    /// <summary>All that decides which documents are read.</summary>
    public string Arguments => string.Join('\0', [.. Databases, (Reading with { Threads = null }).ToString()]);

    /// <summary>Fills in the defaults, and makes the checks that need no data.</summary>
    public static MiningRequest Of(IEnumerable<string> databases, Criterion criterion, MiningOptions? options, ReadOptions? reading, ResourceOptions? resources)
    {
        ArgumentNullException.ThrowIfNull(criterion);
        var request = new MiningRequest([.. databases], criterion, options ?? new(), reading ?? new(), resources ?? new());
        request.Options.Check();
        request.Resources.Format.CheckAnnotation(request.Options);
        return request.Resources.MustSplit && request.Obstacle is { } obstacle ? throw CannotSplit(obstacle) : request;
    }

    public static string ReadOnce(string file) => $"{file} can be read only once, but each part reads its own documents";

    public static UsageException CannotSplit(string obstacle) => new($"This job cannot be split: {obstacle}. Leave out --split, --work-dir and --part.");

    /// <summary>Whether a partition was made for these thresholds.</summary>
    public bool HasBoundsOf(Partition partition)
    {
        try
        {
            return Criterion.Bind(partition.Databases).Bounds!.SequenceEqual(partition.Bounds);
        }
        catch (UsageException)
        {
            // The databases may have changed since, so only reading them can tell.
            return false;
        }
    }
}
