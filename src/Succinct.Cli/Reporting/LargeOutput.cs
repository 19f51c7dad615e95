using Succinct.Basics;

namespace Succinct.Cli.Reporting;

/// <summary>Warns of a huge result before it is written, and refuses one that its disk cannot hold.</summary>
internal static class LargeOutput
{
    private const long Gigabyte = 1_000_000_000;

    /// <param name="result">What will be written.</param>
    /// <param name="options">How it was selected.</param>
    /// <param name="file">Where it goes; null for standard output.</param>
    /// <param name="isCompressed">Whether it shrinks on the way, by a factor that nothing foretells.</param>
    /// <param name="reporter">Takes the warning.</param>
    public static void Watch(MiningResult result, MiningOptions options, OutputFile? file, bool isCompressed, Reporter reporter) =>
        result.SizeEstimated += (_, bytes) => reporter.Warn(bytes <= Gigabyte ? [] : [Judge(bytes, isCompressed ? null : FreeBytes(file), options, isCompressed)]);

    /// <returns>The warning.</returns>
    /// <exception cref="IOException">There is no room.</exception>
    public static string Judge(long bytes, long? freeBytes, MiningOptions options, bool isCompressed)
    {
        string size = $"the result will take about {Spell(bytes)}{(isCompressed ? " before it is compressed" : "")}";
        string advice = $"To shrink it, give {(options.Patterns == PatternSelection.All ? "--patterns closed, --max-length" : "--min-length")} or --top, or stricter thresholds.";
        return bytes > freeBytes ? throw new IOException($"{size}, but its disk has {Spell(freeBytes.Value)} free.\n{advice}") : $"{size}. {advice}";
    }

    private static string Spell(long bytes) => bytes < 1000 * Gigabyte ? $"{(double)bytes / Gigabyte:F1} GB" : $"{bytes / (1000.0 * Gigabyte):N1} TB";

    /// <summary>Null for a pipe or a device, and where the file system does not say.</summary>
    private static long? FreeBytes(OutputFile? file)
    {
        string? place = file is not null ? file.Folder : FileStatus.Of(StandardOutput.Descriptor) is { IsRegular: true } ? "/dev/fd/1" : null;
        try
        {
            return place is not null && new DriveInfo(place) is { TotalSize: > 0 } disk ? disk.AvailableFreeSpace : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
