using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>Which of the strings that pass are printed.</summary>
internal sealed class PatternFlags
{
    private readonly Option<PatternSelection?> _selection = Flag.Choice<PatternSelection>(
        "--patterns", "Which of the overlapping strings to print. closed: extended as far as the same documents hold them. "
            + "maximal: extended as far as they pass. minimal: trimmed as far as they pass [default: closed]");

    private readonly Option<int?> _minLength = Flag.Number("--min-length", "Shortest pattern [default: 1]");
    private readonly Option<int?> _maxLength = Flag.Number("--max-length", "Longest pattern [default: none]");
    private readonly Option<int?> _top = Flag.Number("--top", "Print only the N best, best first");
    private readonly Option<bool> _distinct = Flag.Switch("--distinct", "Of the patterns that are in exactly the same documents, print only the best");

    public void AddTo(Command command) => Array.ForEach<Option>([_selection, _minLength, _maxLength, _top, _distinct], command.Add);

    public MiningOptions Read(ParseResult parsed) => new()
    {
        Patterns = parsed.GetValue(_selection) ?? PatternSelection.Closed,
        MinLength = parsed.GetValue(_minLength) ?? 1,
        MaxLength = parsed.GetValue(_maxLength) ?? int.MaxValue,
        Top = parsed.GetValue(_top),
        Distinct = parsed.GetValue(_distinct),
    };
}
