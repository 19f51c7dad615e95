using System.Text;
using System.Text.Json.Nodes;

namespace Succinct.Output.Report;

/// <summary>Users' text and lists as the report's data holds them. Every string has a limit, which bounds the file.</summary>
internal static class ReportText
{
    public const int NameBytes = 256;
    public const int SentenceBytes = 4096;
    public const int MostNotes = 20;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);

    public static JsonArray Numbers(IEnumerable<long> numbers) => List(numbers, number => number);

    public static string Name(string name, int bytes = NameBytes) => Name(Encoding.UTF8.GetBytes(name), bytes);

    public static string Name(ReadOnlySpan<byte> name, int bytes = NameBytes)
    {
        int fitting = Fitting(name, ref bytes);
        return Readable(name[..fitting]) + (fitting < name.Length ? "…" : "");
    }

    /// <summary>How many bytes are sure to fit in a budget after JSON escaping, which can turn one into six. It reduces the budget.</summary>
    public static int Fitting(ReadOnlySpan<byte> text, ref int budget)
    {
        int count = 0;
        for (; count < text.Length; count++)
        {
            int cost = char.IsAsciiLetterOrDigit((char)text[count]) || " ._-,:#|()="u8.Contains(text[count]) ? 1 : 6;
            if (cost > budget)
            {
                break;
            }

            budget -= cost;
        }

        return count;
    }

    public static string Readable(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(TextField.Key.Between("", text, ""));
}
