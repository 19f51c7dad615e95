using Succinct.Output;

namespace Succinct;

/// <summary>What a program may want to know of a format before it runs a job.</summary>
public static class OutputFormatExtensions
{
    /// <summary>Whether a format has a place for the genes of an <see cref="Annotation"/>.</summary>
    /// <param name="format">The format.</param>
    public static bool NamesGenes(this OutputFormat format) => ResultFormat.Of(format).NamesGenes;
}
