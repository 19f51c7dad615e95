namespace Succinct.Input;

/// <summary>Collects the notes and warnings for a <see cref="ReadReport"/>.</summary>
internal sealed class Remarks
{
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];
}
