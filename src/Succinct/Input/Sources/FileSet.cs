using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>The files of one document, under the name that they suggest.</summary>
internal sealed record FileSet(string Name, List<InputFile> Files)
{
    /// <summary>Whether the user gave the name, so that it must stay.</summary>
    public bool IsNamed { get; init; }

    public InputFile First => Files[0];

    public static FileSet Of(InputFile file) => new(FileNames.Stem(file.Path), [file]);

    /// <summary>Whether a name, as <c>contigs</c> does, says nothing of the sample.</summary>
    public static bool IsGeneric(string name) => GenomeNames.Core(name).Length == 0 || name.Equals("reads", StringComparison.OrdinalIgnoreCase);
}
