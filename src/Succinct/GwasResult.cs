using Succinct.Basics;
using Succinct.Gwas;
using Succinct.Output;

namespace Succinct;

/// <summary>The loci and tests that go with a trait. It lasts as long as its plan.</summary>
public sealed class GwasResult
{
    private readonly GwasFindings _findings;
    private readonly Lifetime _lifetime;

    internal GwasResult(GwasFindings findings, Lifetime lifetime) => (_findings, _lifetime) = (findings, lifetime);

    /// <summary>The loci, best first. They are found when they are first asked for, and text has none.</summary>
    public IReadOnlyList<GwasLocus> Loci =>
        new ComputedList<GwasLocus>(Holding(() => _findings.Loci.Length), _lifetime, row => new GwasLocus(_findings.Loci[row], _findings));

    /// <summary>The tests that pass, best first.</summary>
    public IReadOnlyList<GwasTest> Tests =>
        new ComputedList<GwasTest>(_findings.Passing.Length, _lifetime, row => new GwasTest(_findings.Passing[row], _findings));

    /// <summary>The samples that were analysed.</summary>
    public int Samples => _findings.Study.Samples;

    /// <summary>All the tests that were made.</summary>
    public int TestCount => _findings.Tests.Count;

    /// <summary>The model that was fitted.</summary>
    public GwasModel Model => _findings.Study.Model;

    /// <summary>The highest p that passes.</summary>
    public double MaxP => _findings.Limit.Value;

    /// <summary>The share of the variance that follows kinship, on the scale of log odds in the logistic model. NaN where there is no test.</summary>
    public double Heritability => _findings.Heritability;

    /// <summary>Genomic control's λ: the median test's χ² over what chance would give. NaN where there is no test.</summary>
    public double Inflation => _findings.Inflation;

    /// <summary>Sentences with these figures. If nothing passes, they give the best test and how far short it fell.</summary>
    public IReadOnlyList<string> Notes => Holding(() => new GwasRemarks(_findings).Notes().ToArray());

    /// <summary>Sentences on where the model is weak for this study.</summary>
    public IReadOnlyList<string> Warnings => Holding(() => new GwasRemarks(_findings).Warnings().ToArray());

    /// <summary>Writes the rows that <see cref="GwasOptions.Rows"/> chose. A row's id is <c>l</c> or <c>t</c> and its number from 1.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">Any of tsv, jsonl, fasta, bed and html, and for tests also pyseer, rtab and kinship.</param>
    /// <exception cref="UsageException">The format is another.</exception>
    public void WriteTo(Stream stream, OutputFormat format = OutputFormat.Tsv)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Holding(() => GwasTables.Write(_findings, ResultFormat.Of(format), stream));
    }

    private T Holding<T>(Func<T> use)
    {
        using Lifetime.Hold hold = _lifetime.Enter();
        return use();
    }
}
