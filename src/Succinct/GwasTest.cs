using System.Text;
using Succinct.Gwas;

namespace Succinct;

/// <summary>A set of samples that are the carriers of some windows, and how it goes with the trait.</summary>
public sealed class GwasTest
{
    internal GwasTest(int test, GwasFindings findings)
    {
        (Window, Windows, Carriers) = (Encoding.UTF8.GetString(findings.WindowOf(test)), findings.Tests[test].Windows, findings.Tests[test].Carriers);
        (Beta, StandardError) = findings.EffectOf(test);
        (Frequencies, MinusLog10P) = (findings.FrequenciesOf(test), findings.PValueOfTest(test).MinusLog10);
    }

    /// <summary>The first of its windows in the alphabet.</summary>
    public string Window { get; }

    /// <summary>How many windows have these carriers.</summary>
    public int Windows { get; }

    /// <summary>How many samples hold them.</summary>
    public int Carriers { get; }

    /// <summary>The carriers in the positive group and in the other. It is empty for a measurement.</summary>
    public IReadOnlyList<int> Frequencies { get; }

    /// <summary>
    /// The effect of carrying the windows. In the logistic model it is one step's estimate of the log odds ratio, which understates a large one.
    /// </summary>
    public double Beta { get; }

    /// <summary>That of <see cref="Beta"/>. It is infinite where the carriers repeat a covariate.</summary>
    public double StandardError { get; }

    /// <summary>The two-sided p, which is zero under 1e-323.</summary>
    public double P => Math.Pow(10, -MinusLog10P);

    /// <summary>−log₁₀ p, however small p is.</summary>
    public double MinusLog10P { get; }
}
