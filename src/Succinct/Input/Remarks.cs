using Succinct.Basics;

namespace Succinct.Input;

/// <summary>Collects the notes and warnings for a <see cref="ReadReport"/>.</summary>
internal sealed class Remarks
{
    public List<string> Notes { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>Adds a sentence that names the first few items, unless there is none.</summary>
    public static void Add(List<string> sentences, string opening, IReadOnlyCollection<string> items, string? advice = null)
    {
        if (items.Count > 0)
        {
            sentences.Add($"{opening}: {Wording.Some(items)}.{(advice is null ? "" : " " + advice)}");
        }
    }
}
