using System.Text;

namespace Succinct.Input.Formats;

/// <summary>Gathers the features of one GenBank or EMBL record from the lines of its feature table.</summary>
internal sealed class FeatureTable
{
    /// <summary>Keys start in column 6, and all else in column 22.</summary>
    private const int DeepestKey = 12;

    private readonly List<Feature> _features = [];
    private readonly Dictionary<string, StringBuilder> _qualifiers = [];
    private readonly StringBuilder _location = new();
    private string? _key;
    private long _keyLine;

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
            _open = sides is ["gene" or "locus_tag" or "product" or "ID", string value] ? new StringBuilder(value) : null;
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
        if (_key is not null && _qualifiers.Count > 0 && FeatureLocation.Parse(_location.ToString(), _keyLine) is { Count: > 0 } parts)
        {
            _features.Add(new Feature(_key, parts) { Gene = Value("gene"), LocusTag = Value("locus_tag"), Id = Value("ID"), Product = Value("product") });
        }

        _qualifiers.Clear();
        _location.Clear();
    }

    private string? Value(string qualifier) => _qualifiers.GetValueOrDefault(qualifier)?.ToString() switch
    {
        null or "" or "\"\"" => null,
        ['"', .. var quoted, '"'] => quoted.Replace("\"\"", "\"", StringComparison.Ordinal),
        var bare => bare,
    };
}
