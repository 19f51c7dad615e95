using System.Text;

namespace Succinct.Input.Formats;

/// <summary>Gathers the features of one GenBank or EMBL record from the lines of its feature table.</summary>
/// <param name="unreadable">Gets the line of each feature whose location cannot be read.</param>
internal sealed class FeatureTable(List<long> unreadable)
{
    /// <summary>Keys start in column 6, and all else in column 22.</summary>
    private const int DeepestKey = 12;

    private readonly List<Feature> _features = [];
    private readonly Dictionary<string, StringBuilder> _qualifiers = [];
    private readonly StringBuilder _location = new();
    private string? _key;
    private long _keyLine;
    private Feature? _gene;

    /// <summary>What the next line continues; null in a qualifier that is not kept.</summary>
    private StringBuilder? _open;
    private bool _inQuotes;

    public void Add(string line, long number)
    {
        string text = line.Trim();
        if (text.Length == 0)
        {
            return;
        }

        if (line.AsSpan().IndexOfAnyExcept(' ') < DeepestKey && text[0] != '/' && !_inQuotes)
        {
            EndFeature();
            string[] words = text.Split([' ', '\t'], 2);
            (_key, _keyLine, _open) = (words[0], number, _location.Append(words.Length > 1 ? words[1] : ""));
        }
        else if (text[0] == '/' && !_inQuotes)
        {
            string[] sides = text[1..].Split('=', 2);
            _open = sides is ["gene" or "locus_tag" or "product" or "ID" or "protein_id" or "codon_start" or "transl_table", string value]
                ? new StringBuilder(value)
                : null;
            if (_open is not null)
            {
                _qualifiers.TryAdd(sides[0], _open);
            }
        }
        else
        {
            // Writers also wrap after a hyphen, where the text has no space.
            _open?.Append(_open is [.., '-'] ? "" : " ").Append(text);
        }

        _inQuotes ^= int.IsOddInteger(text.Count('"'));
    }

    public List<Feature> Finish()
    {
        if (_inQuotes)
        {
            throw new LineFaultException("a quote in this feature is opened and never closed. Close or remove it.", _keyLine);
        }

        EndFeature();
        return _features;
    }

    private void EndFeature()
    {
        if (_key is not null && Feature.IsWanted(_key))
        {
            if (FeatureLocation.Parse(_location.ToString()) is not { } parts)
            {
                unreadable.Add(_keyLine);
            }
            else if (parts.Count > 0)
            {
                Keep(new Feature(_key, parts, _keyLine)
                {
                    Gene = Value("gene"),
                    LocusTag = Value("locus_tag"),
                    Id = Value("ID"),
                    ProteinId = Value("protein_id"),
                    Product = Value("product"),
                    Phase = Value("codon_start") switch { "2" => 1, "3" => 2, _ => 0 },
                    TranslationTable = Value("transl_table"),
                });
            }
        }

        _qualifiers.Clear();
        _location.Clear();
    }

    /// <summary>A feature that does not say which gene it belongs to belongs to the one before it, if it lies within that.</summary>
    private void Keep(Feature feature)
    {
        bool IsInGene(Interval part) => _gene!.Parts.Any(
            whole => whole.IsReverse == part.IsReverse && whole.Remote == part.Remote && whole.Start <= part.Start && part.End <= whole.End);
        _gene = feature.Type == "gene" ? feature : _gene;
        bool inherits = feature is { Gene: null, LocusTag: null } && _gene is not null && feature.Parts.All(IsInGene);
        _features.Add(inherits ? feature with { Gene = _gene!.Gene, LocusTag = _gene.LocusTag } : feature);
    }

    private string? Value(string qualifier) => _qualifiers.GetValueOrDefault(qualifier)?.ToString() switch
    {
        null or "" or "\"\"" => null,
        ['"', .. var quoted, '"'] => quoted.Replace("\"\"", "\"", StringComparison.Ordinal),
        var bare => bare,
    };
}
