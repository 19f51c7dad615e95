using Succinct.Input.Formats;
using Succinct.Input.Sources;

namespace Succinct.Input.Tables;

/// <summary>Finds the rows that name a document.</summary>
internal sealed class SampleColumn
{
    private readonly ILookup<string, int> _byName;
    private readonly ILookup<string, int> _byFileStem;
    private readonly ILookup<string, int> _byCore;
    private readonly IReadOnlyList<string> _names;
    private readonly Lazy<HashSet<string>> _coresOfDocuments;
    private readonly bool _knowsDocuments;

    /// <param name="names">The column's cells.</param>
    /// <param name="documents">The names of the documents, as far as they are known.</param>
    public SampleColumn(IReadOnlyList<string> names, IReadOnlyList<string> documents)
    {
        (_names, _knowsDocuments) = (names, documents.Count > 0);
        IEnumerable<int> rows = Enumerable.Range(0, names.Count).Where(row => names[row].Length > 0);
        _byName = rows.ToLookup(row => names[row]);
        _byFileStem = rows.ToLookup(row => FileNames.Stem(names[row]));
        _byCore = rows.ToLookup(row =>
            FileNames.FormatOf(names[row]) == InputFormat.Fastq ? ReadNames.Of(names[row]).Sample : GenomeNames.Core(FileNames.Stem(names[row])));
        _coresOfDocuments = new(() => [.. documents.Select(GenomeNames.Core)]);
    }

    /// <summary>The first column if it names any document, or else the one that names most; null if none names any.</summary>
    public static int? Find(List<TableRow> rows, IEnumerable<int> candidates, IReadOnlyList<string> documents)
    {
        (int? Column, int Matches) best = (null, 0);
        foreach (int column in candidates)
        {
            var names = new SampleColumn(Table.ValuesOf(rows, column, StringComparer.Ordinal), documents);
            int matches = documents.Count(document => names.RowsOf(document).Any());
            best = matches > best.Matches ? (column, matches) : best;
            if (best.Column == 0 || best.Matches == documents.Count)
            {
                break;
            }
        }

        return best.Column;
    }

    /// <summary>The rows that name a document, or failing that its file, or failing that its accession or sample without what pipelines add.</summary>
    public IEnumerable<int> RowsOf(string document)
    {
        if (_byName.Contains(document) || _byFileStem.Contains(document))
        {
            return _byName.Contains(document) ? _byName[document] : _byFileStem[document];
        }

        string core = GenomeNames.Core(document);
        if (core.Length > 0 && _byCore.Contains(core))
        {
            return _byCore[core].Where(row => core == document || document.StartsWith(FileNames.Stem(_names[row]), StringComparison.Ordinal));
        }

        // Of an assembly's two accessions one is read, and the table may have the other.
        return _knowsDocuments && AssemblyTwins.OtherAccession(core) is { } twin && !_coresOfDocuments.Value.Contains(twin) ? _byCore[twin] : [];
    }
}
