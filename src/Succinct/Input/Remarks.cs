namespace Succinct.Input;

/// <summary>The sentences of a <see cref="ReadReport"/>, as they gather.</summary>
internal sealed class Remarks
{
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];
}
