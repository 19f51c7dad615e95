using Succinct.Algebra;
using Succinct.Basics;
using Succinct.Bits;
using Succinct.Genes;
using Succinct.Index;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Gwas;

/// <summary>All that a run of <c>gwas</c> starts from.</summary>
/// <param name="Corpus">The samples.</param>
/// <param name="Index">Their index.</param>
/// <param name="Options">What was asked for.</param>
/// <param name="Reserve">Called with the bytes that are about to be taken. It throws if they do not fit.</param>
/// <param name="Job">Threads, progress and cancellation.</param>
internal sealed record GwasRun(Corpus Corpus, IIndex Index, GwasOptions Options, Action<long> Reserve, Job Job)
{
    public GeneSet? Genes { get; } = Options.Annotation?.Genes.WithShortNames();
}

/// <summary>Every test of a study with its effect, and those that pass. The loci are found when they are first asked for.</summary>
internal sealed class GwasFindings
{
    private const double DefaultAlpha = 0.05;

    private readonly Effect[] _effects = [];
    private readonly Lazy<TraitLocus[]> _loci;
    private readonly NullModel? _model;

    /// <summary>Finds the tests, relates the samples, fits the model and judges each test.</summary>
    /// <param name="run">The index and the options.</param>
    /// <param name="study">The trait.</param>
    /// <param name="givenKinship">Standardised, and in the study's order. If null, the tests give the kinship.</param>
    /// <param name="owner">Gets what must last as long as the findings.</param>
    public GwasFindings(GwasRun run, Study study, SymmetricMatrix? givenKinship, AllocationGroup owner)
    {
        (Run, LeastCarriers) = (run, LeastCarriersOf(run.Options, study.Samples));
        Tests = owner.Add(() => new TestSets(run.Corpus, run.Index, run.Options.SelectionFor(run.Corpus.Alphabet), LeastCarriers, run.Reserve, run.Job));
        run.Job.Report(Phase.Relating, 0);
        Tree = SampleTree.Of(Tests, study.Documents, run.Job);
        Study = study.InOrder(Tree.Order);
        if (Tests.Count > 0)
        {
            using var matrices = new AllocationGroup();
            var products = new TestProducts(Tests, Study, run.Job);
            SymmetricMatrix kinship = givenKinship is null ? products.Kinship(matrices) : matrices.Add(() => givenKinship.InOrder(Tree.Order));
            Kinship.Standardise(kinship);
            Projection projection = matrices.Add(() => new Projection(kinship, Study.Fixed, run.Job));
            NullModel model = _model = NullModel.Fit(Study, kinship, projection, run.Job);
            _effects = Array.ConvertAll(products.Scores(projection), sums => model.EffectOf(sums.Score, sums.Information));
        }

        Limit = new PValue(Math.Log10(run.Options.MaxP ?? (Alpha!.Value / Math.Max(1, Tests.Count))));
        Statistics = Array.ConvertAll(_effects, effect => (float)effect.Statistic);
        Array.Sort(Statistics);
        Passing = [.. Enumerable.Range(0, Tests.Count).Where(HasPUnder(Limit))];
        Array.Sort(Passing, CompareTests);
        _loci = new(() => run.Corpus.Alphabet.IsText() ? [] : LocusFinder.Find(this));
    }

    public GwasRun Run { get; }

    public Corpus Corpus => Run.Corpus;

    public GwasRows Rows => Run.Options.RowsFor(Corpus.Alphabet);

    /// <summary>Its samples are in the order of the tree.</summary>
    public Study Study { get; }

    public SampleTree Tree { get; }

    public TestSets Tests { get; }

    public int LeastCarriers { get; }

    /// <summary>What is shared among the tests, unless the limit on p was given.</summary>
    public double? Alpha => Run.Options.MaxP is null ? Run.Options.Alpha ?? DefaultAlpha : null;

    public PValue Limit { get; }

    /// <summary>Those of all the tests, ascending.</summary>
    public float[] Statistics { get; }

    /// <summary>The numbers of the tests that pass, best first.</summary>
    public int[] Passing { get; }

    /// <summary>Best first.</summary>
    public TraitLocus[] Loci => _loci.Value;

    /// <summary>It is NaN where there is no test.</summary>
    public double Heritability => _model?.Heritability ?? double.NaN;

    /// <summary>Genomic control's λ, or NaN where there is no test.</summary>
    public double Inflation => _model is null ? double.NaN : ChiSquareTail.Inflation(PValueOf(Statistics[Statistics.Length / 2]), freedom: 1);

    /// <summary>The best test, whether or not it passes. There must be one.</summary>
    public int Best => Enumerable.Range(0, Tests.Count).Min(Comparer<int>.Create(CompareTests));

    /// <exception cref="UsageException">No set could have so many carriers and so many others.</exception>
    public static int LeastCarriersOf(GwasOptions options, int samples) =>
        Math.Max(1, (options.MinFrequency ?? Threshold.Share(0.01m)).AtLeast(samples)) is var least && 2 * least <= samples ? (int)least
        : throw new UsageException(
            $"--min-frequency asks for {least} carriers and as many others, but there are {Wording.Count(samples, "sample")}. Lower it.");

    public Effect EffectOf(int test) => _effects[test];

    public PValue PValueOf(double statistic) => _model!.PValueOf(statistic);

    public PValue PValueOfTest(int test) => PValueOf(_effects[test].Statistic);

    /// <summary>Tells whether a test's p is at most a limit. No F tail is lighter than χ²'s, so most tests need no p of their own.</summary>
    public Func<int, bool> HasPUnder(PValue limit)
    {
        double least = 0.999 * ChiSquareTail.Critical(limit.Log10, freedom: 1);
        return test => _effects[test].Statistic >= least && PValueOfTest(test).Log10 <= limit.Log10;
    }

    /// <summary>A test's carriers in each of two groups. A measurement has no groups.</summary>
    public int[] FrequenciesOf(int test) => Study.IsMeasurement ? [] : Tests.CarriersOf(test).Frequencies(Corpus.DatabaseOfDocument, 2);

    /// <summary>A test's first window in the alphabet.</summary>
    public byte[] WindowOf(int test) => Run.Index.Text.Print(Tests.PositionOf(test), Tests.Window);

    /// <summary>Two alleles have the same p. The one that goes with the trait comes first.</summary>
    private int CompareTests(int first, int second)
    {
        (double, bool) MeritOf(int test) => (Figures.ForRanking(_effects[test].Statistic), _effects[test].Beta > 0);
        return MeritOf(second).CompareTo(MeritOf(first)) is not 0 and int order ? order : Tests.CompareWindows(Tests[first], Tests[second]);
    }
}
