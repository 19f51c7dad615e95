using System.Globalization;
using System.Text.RegularExpressions;

namespace Succinct.Input.Formats;

/// <summary>Parses the locations of GenBank and EMBL, such as <c>complement(join(&lt;1..20,31..&gt;90))</c>.</summary>
internal static class FeatureLocation
{
    private const int DeepestNesting = 16;

    private static readonly Regex Range =
        new(@"^(?:(?<record>[\w.]+):)?[<>?]?(?<start>[0-9]{1,18})(?:(?<link>\.\.?|\^)[<>?]?(?<end>[0-9]{1,18}))?$");

    /// <returns>The parts from 5' to 3', without sites between two letters; null if it is no location.</returns>
    public static List<Interval>? Parse(string location)
    {
        ReadOnlySpan<char> rest = string.Concat(location.Where(character => !char.IsWhiteSpace(character)));
        List<Interval> parts = [];
        return TryTake(ref rest, parts, 0) && rest.IsEmpty ? parts : null;
    }

    private static bool TryTake(ref ReadOnlySpan<char> text, List<Interval> parts, int depth)
    {
        int stop = text.IndexOfAny("(),") is >= 0 and int found ? found : text.Length;
        ReadOnlySpan<char> word = text[..stop];
        text = text[stop..];
        if (text is not ['(', ..])
        {
            return TryAddRange(word.ToString(), parts);
        }

        int first = parts.Count;
        do
        {
            text = text[1..];
            if (depth == DeepestNesting || word is not ("complement" or "join" or "order" or "bond") || !TryTake(ref text, parts, depth + 1))
            {
                return false;
            }
        }
        while (text is [',', ..]);

        if (word is "complement")
        {
            parts.Reverse(first, parts.Count - first);
            for (int i = first; i < parts.Count; i++)
            {
                parts[i] = parts[i] with { IsReverse = !parts[i].IsReverse };
            }
        }

        bool isClosed = text is [')', ..];
        text = isClosed ? text[1..] : text;
        return isClosed;
    }

    private static bool TryAddRange(string text, List<Interval> parts)
    {
        Match range = Range.Match(text);
        if (!range.Success || range.Groups["link"].Value == "^")
        {
            return range.Success;
        }

        long start = long.Parse(range.Groups["start"].ValueSpan, CultureInfo.InvariantCulture);
        long end = range.Groups["end"].Success ? long.Parse(range.Groups["end"].ValueSpan, CultureInfo.InvariantCulture) : start;
        parts.Add(new Interval(start - 1, end, IsReverse: false) { Remote = range.Groups["record"].Success ? range.Groups["record"].Value : null });
        return start >= 1 && end >= start;
    }
}
