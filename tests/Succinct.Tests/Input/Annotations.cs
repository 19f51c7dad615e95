using Succinct.Input.Reading;
using Succinct.Input.Sources;

namespace Succinct.Tests.Input;

internal static class Annotations
{
    /// <summary>The records of a file with their features, before those become genes. A file in another format has none.</summary>
    public static List<AnnotatedRecord> Read(string path)
    {
        using var file = new InputFile(path);
        return file.Read(lines => FormatChoice.AnnotatedFormatOf(file, lines.Ahead, new ReadOptions()) is { } format ? AnnotationFile.Read(format, lines) : []);
    }
}
