using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Gwas;
using Succinct.Output;
using Succinct.Text;

namespace Succinct.Running;

/// <summary>A request for the loci that go with a trait.</summary>
internal sealed record GwasRequest(string[] Databases, GwasOptions Options, ReadOptions Reading, ResourceOptions Resources)
    : RunRequest(Databases, Reading, Resources)
{
    /// <summary>Room for about a quarter of a million windows that pass.</summary>
    private const long LocusBytes = 24 << 20;

    public override string Obstacle => "a mixed model needs all the samples at once";

    public override bool Locates => true;

    /// <summary>Fills in the defaults, and makes the checks that need no data.</summary>
    public static GwasRequest Of(IEnumerable<string> databases, GwasOptions options, ReadOptions? reading, ResourceOptions? resources)
    {
        options.Check();
        reading ??= new();
        if (reading.Groups is null && options.Covariates.Count > 0)
        {
            throw new UsageException("--covariate names a column of a table. Name the table with --groups.");
        }

        reading = reading with { Groups = reading.Groups is { } table ? table with { Trait = new TraitRequest(options.Covariates) } : null };
        var request = new GwasRequest([.. databases], options, reading, (resources ?? new()).Heeding(options.Threads));
        request.Format.Check(GwasTables.KindOf(options.Rows ?? (reading.Alphabet?.IsText() == true ? GwasRows.Tests : GwasRows.Loci)), isAnnotated: false);
        return request;
    }

    public override MiningOptions SelectionFor(Alphabet alphabet)
    {
        Format.Check(GwasTables.KindOf(Options.RowsFor(alphabet)), isAnnotated: false);
        return Options.SelectionFor(alphabet);
    }

    public override void CheckDocuments(long documents)
    {
        if (documents > GwasOptions.MostSamples)
        {
            throw new UsageException($"gwas takes at most {Wording.Number(GwasOptions.MostSamples)} samples, but there are {Wording.Number(documents)}. "
                + "Keep fewer of each lineage, or give --per file if they are contigs.");
        }
    }

    public override void Check(IReadOnlyList<Database> databases, Strata? strata)
    {
        if (Reading.Groups is null && databases.Count != 2)
        {
            throw new UsageException(
                $"gwas needs a trait, but there {(databases.Count == 1 ? "is one database" : $"are {databases.Count} databases")}. "
                + "Give a table with --groups, or two databases with the positives first.");
        }

        CheckDocuments(SamplesIn(databases));
        _ = GwasFindings.LeastCarriersOf(Options, (int)SamplesIn(databases));
    }

    /// <summary>
    /// No plan can count the tests, so more than these are checked against the limit as they come. Each sample brings mutations of its
    /// own, until every window of a genome has other carriers than its neighbour.
    /// </summary>
    public override long HeldBytes(TextShape shape, IReadOnlyList<Database> databases)
    {
        int samples = (int)SamplesIn(databases);
        long tests = (long)(Math.Min(2.5, samples / 2500.0) * shape.Slots / shape.Documents);
        long fitting = (2 * SymmetricMatrix.BytesFor(samples + 1)) + Sweeper.BytesFor(samples) + (Resources.MostThreads * RunBatch.BytesFor(samples));
        return (tests * TestSets.BytesPerTest) + (Options.Kinship is null ? 0 : SymmetricMatrix.BytesFor(samples))
            + Math.Max(fitting, Math.Min(LocusBytes, 100 * shape.Slots));
    }

    private static long SamplesIn(IReadOnlyList<Database> databases) => databases.Sum(database => (long)database.Documents);
}
