using Succinct.Output;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A request for the patterns that a criterion passes.</summary>
internal sealed record MiningRequest(string[] Databases, Criterion Criterion, MiningOptions Options, ReadOptions Reading, ResourceOptions Resources)
    : RunRequest(Databases, Reading, Resources)
{
    public override string? Obstacle => !Criterion.CanSplit ? base.Obstacle
        : Format.NeedsWholeIndex ? $"the {Format.Name} format needs the occurrences in all documents at once"
        : Options.Distinct ? "--distinct needs each pattern's documents all at once"
        : null;

    /// <summary>All that decides which documents are read.</summary>
    public string Arguments => string.Join('\0', [.. Databases, (Reading with { Threads = null }).ToString()]);

    /// <summary>Fills in the defaults, and makes the checks that need no data.</summary>
    public static MiningRequest Of(
        IEnumerable<string> databases, Criterion criterion, MiningOptions? options, ReadOptions? reading, ResourceOptions? resources)
    {
        ArgumentNullException.ThrowIfNull(criterion);
        options ??= new MiningOptions();
        options.Check();
        var request = new MiningRequest([.. databases], criterion, options, reading ?? new(), (resources ?? new()).Heeding(options.Threads));
        request.Format.Check(PatternRows.Kind, isAnnotated: options.Annotation is not null);
        return request.Resources.MustSplit && request.Obstacle is { } obstacle ? throw CannotSplit(obstacle) : request;
    }

    public override MiningOptions SelectionFor(Alphabet alphabet) => Options;

    public override void Check(IReadOnlyList<Database> databases, Strata? strata) => Criterion.Bind(databases, strata);

    public override int FewestDocuments(IReadOnlyList<Database> databases, Strata strata) => Criterion.Bind(databases, strata).MinimumTotal;
}
