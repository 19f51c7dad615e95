using System.Collections;
using Succinct.Assays;

namespace Succinct;

/// <summary>The assays of a file of primers, in its order.</summary>
public sealed class AssayFile : IReadOnlyList<Assay>
{
    private readonly IReadOnlyList<Assay> _assays;

    private AssayFile(PrimerPairing pairing) => (_assays, Notes) = (pairing.Finish(), pairing.Notes);

    /// <summary>Sentences on what was passed over, such as probes and the templates for which Primer3 found no pair.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public int Count => _assays.Count;

    /// <inheritdoc/>
    public Assay this[int index] => _assays[index];

    /// <summary>Reads rows of a name and two primers, primers named <c>x_F</c> and <c>x_R</c> in rows or FASTA, or Primer3's output.</summary>
    /// <param name="path">Plain text, which may be compressed, an Excel workbook, or <c>-</c>.</param>
    /// <exception cref="InputException">The file is missing or has no primers, or a primer is misspelled or has no partner.</exception>
    public static AssayFile Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new AssayFile(PrimerFile.Read(path));
    }

    /// <inheritdoc/>
    public IEnumerator<Assay> GetEnumerator() => _assays.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
