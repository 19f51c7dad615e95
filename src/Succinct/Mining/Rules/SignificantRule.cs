using Succinct.Basics;

namespace Succinct.Mining.Rules;

/// <summary>Passes the strings whose presence depends on the database, by a <see cref="PresenceTest"/>.</summary>
/// <remarks>Under strata, the frequencies that it is given are those of the cells.</remarks>
internal sealed class SignificantRule : Rule
{
    private const double DefaultMaxP = 5e-8;

    /// <summary>Lets an exact p that equals the limit pass, whatever the rounding of their logarithms.</summary>
    private const double Slack = 1e-11;

    private readonly IReadOnlyList<Database> _databases;
    private readonly SupportFloor _support;
    private readonly FisherTest? _fisher;
    private readonly int? _enrichedIn;
    private readonly decimal? _minChiSquare;
    private readonly double _critical;

    /// <summary>A string passes where it meets either limit that is given.</summary>
    /// <param name="databases">The databases.</param>
    /// <param name="options">The test and its limits.</param>
    /// <param name="strata">The sizes of the cells of the strata that hold both databases; null without strata.</param>
    /// <param name="tests">What alpha is divided by. Until that is known, the rule passes more than it finally will.</param>
    public SignificantRule(IReadOnlyList<Database> databases, AssociationOptions options, int[]? strata = null, long tests = 1)
    {
        (_databases, Options, Strata) = (databases, options, strata);
        _support = new SupportFloor("significant", databases, options.MinSupport ?? Threshold.Count(2));
        if (databases.Count > 2 && options.OptionForTwo is { } option)
        {
            throw new UsageException($"{option} compares two databases, but there are {databases.Count}: {Wording.Some(databases.Select(database => database.Name))}. "
                + "Name two, or choose two labels with --positive and --negative.");
        }

        _enrichedIn = options.EnrichedIn is null ? null : Find(options.EnrichedIn, databases);
        _fisher = options.Test == SignificanceTest.Fisher ? new FisherTest(databases[0].Documents, databases[1].Documents) : null;
        Test = strata is null ? _fisher ?? new PearsonTest([.. databases.Select(database => database.Documents)])
            : _fisher is null ? new MantelHaenszelTest(strata)
            : throw new UsageException("Fisher's test takes no strata. Leave out either --test fisher or --strata.");

        double? maxP = options is { MaxP: null, MinChiSquare: null } ? DefaultMaxP : options.MaxP;
        MaxLog10P = options.Alpha is not null ? Log10LimitFor(tests) : options.MaxLog10P ?? Math.Log10(maxP ?? 0);
        double forP = _fisher is null && double.IsFinite(MaxLog10P) ? ChiSquareTail.Critical(MaxLog10P, Test.Freedom) : double.PositiveInfinity;
        _minChiSquare = (double?)options.MinChiSquare <= forP ? options.MinChiSquare : null;
        _critical = (double?)_minChiSquare ?? forP;

        string p = options is { Alpha: null, MaxLog10P: null } && maxP is not null ? Figures.Exact(maxP) : Figures.PowerOfTen(MaxLog10P);
        Limit = (_minChiSquare, _fisher) switch
        {
            (null, null) => $"p at most {p} (chi2 at least {Figures.Up(_critical)})",
            (null, _) => $"p at most {p}",
            ({ } least, _) => $"chi2 at least {Figures.Exact(least)}" + (_fisher is not null && double.IsFinite(MaxLog10P) ? $" or p at most {p}" : ""),
        };
    }

    public AssociationOptions Options { get; }

    public PresenceTest Test { get; }

    public int[]? Strata { get; }

    /// <summary>The logarithm of the limit on p, which is negative infinity where only χ² has a limit.</summary>
    public double MaxLog10P { get; }

    /// <summary>The logarithm of the largest p that passes, as nearly as a limit on χ² can tell.</summary>
    public double Log10Threshold => _minChiSquare is null ? MaxLog10P : Math.Max(MaxLog10P, ChiSquareTail.Log10(_critical, Test.Freedom));

    /// <summary>The limits in words.</summary>
    public string Limit { get; }

    /// <summary>Whether it is a limit on Pearson's χ² and no more, which is all that <see cref="Nearness"/> knows.</summary>
    public bool IsPlain => Strata is null && Options is { Alpha: null, Test: SignificanceTest.Chi2, EnrichedIn: null };

    public override int MinimumTotal => _support.Smallest;

    public override string Description => _support.Description
        + (_enrichedIn is int database ? $", enriched in {Figures.NameOf(_databases[database])}" : "")
        + (Options.Alpha is { } alpha ? $", with p at most {Figures.Exact(alpha)} over the number of tests" : $", with {Limit}");

    public override string Advice => Options.Alpha is null ? "lower --min-chi2 or --min-support, or raise --max-p" : "give --max-p in place of --alpha, or lower --min-support";

    public override IReadOnlyList<Score> Scores =>
    [
        new NumberScore("chi2", match => Test.ChiSquare(match.Cells)),
        new PScore("p", POf),
        .. Options.Effect
            ? [new NumberScore("odds_ratio", match => Test.OddsRatio(match.Cells)), new NumberScore("minus_log10_p", match => POf(match).MinusLog10)]
            : Array.Empty<Score>(),
    ];

    /// <summary>The rule once the number of tests is known.</summary>
    public SignificantRule For(long tests) => new(_databases, Options, Strata, tests);

    /// <summary>The logarithm of Bonferroni's limit.</summary>
    public double Log10LimitFor(long tests) => Math.Log10(Options.Alpha!.Value) - Math.Log10(Math.Max(1, tests));

    /// <summary>Whether a string has the support and the direction that are asked for.</summary>
    public bool IsEligible(ReadOnlySpan<int> cells) =>
        (Strata is null ? _support.IsReached(cells) : _support.IsReached(Pool(cells, stackalloc int[2])))
        && (_enrichedIn is null || Test.EnrichedDatabase(cells) == _enrichedIn);

    /// <summary>Sums the cells of all strata by database.</summary>
    public static Span<int> Pool(ReadOnlySpan<int> cells, Span<int> frequencies)
    {
        (int first, int second) = (0, 0);
        for (int i = 0; i < cells.Length; i += 2)
        {
            (first, second) = (first + cells[i], second + cells[i + 1]);
        }

        (frequencies[0], frequencies[1]) = (first, second);
        return frequencies;
    }

    public override bool Passes(ReadOnlySpan<int> frequencies) => IsEligible(frequencies) && (ReachesChiSquare(frequencies)
        || (_fisher is not null && _fisher.Log10Chance(frequencies) <= MaxLog10P + Slack && _fisher.Log10P(frequencies) <= MaxLog10P + Slack));

    /// <summary>With two databases, Pearson's χ² is highest when one of the two frequencies grows to its limit and the other stays.</summary>
    public override bool MayPassWithMore(ReadOnlySpan<int> frequencies) => _databases.Count > 2 || Strata is not null || _fisher is not null
        || Math.Max(Test.ChiSquare([_databases[0].Documents, frequencies[1]]), Test.ChiSquare([frequencies[0], _databases[1].Documents])) >= 0.999 * _critical;

    public PValue POf(Match match) => new(Test.Log10P(match.Cells));

    public override double Nearness(ReadOnlySpan<int> frequencies) => _support.IsReached(frequencies)
        ? Figures.ForRanking(Test.ChiSquare(frequencies))
        : -1.0 / SupportFloor.Highest(frequencies);

    public override int FewestDocumentsAsNearAs(double nearness) => nearness >= 0 ? MinimumTotal : (int)Math.Round(-1 / nearness);

    public override string OptionsFor(ReadOnlySpan<int> frequencies) => $"--min-chi2 {Figures.Down(Test.ChiSquare(frequencies))}"
        + (_support.IsReached(frequencies) ? "" : $" --min-support {SupportFloor.Highest(frequencies)}");

    protected override double? Merit(ReadOnlySpan<int> frequencies) => Figures.ForRanking(_fisher is null ? Test.ChiSquare(frequencies) : -_fisher.Log10P(frequencies));

    /// <summary>Finds a database by its name, or failing that by its name in another case, as the labels of a table are matched.</summary>
    private static int Find(string name, IReadOnlyList<Database> databases)
    {
        string[] names = [.. databases.Select(database => database.Name)];
        int found = names.Contains(name) ? Array.IndexOf(names, name) : Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        return found >= 0 ? found : throw new UsageException($"--enriched-in: no database is named {Wording.Quote(name)}. Give one of: {Wording.Some(names)}.");
    }

    private bool ReachesChiSquare(ReadOnlySpan<int> cells)
    {
        double chiSquare = Test.ChiSquare(cells);
        return _minChiSquare is { } least && Math.Abs(chiSquare - _critical) < 1e-9 * _critical ? Test.ReachesExactly(cells, least) : chiSquare >= _critical;
    }
}
