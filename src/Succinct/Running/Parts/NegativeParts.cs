using System.IO.Hashing;
using System.Text;
using Succinct.Input.Formats;
using Succinct.Input.Scanning;
using Succinct.Input.Sources;

namespace Succinct.Running.Parts;

/// <summary>Some of the negatives of <c>markers</c>, which one process can stream alone.</summary>
/// <param name="Sources">What to read.</param>
/// <param name="Keys">For each source, a hash that changes when its files do.</param>
/// <param name="Bytes">About the bytes of those, once decompressed.</param>
internal sealed record NegativePart(List<Source> Sources, string[] Keys, long Bytes)
{
    /// <summary>The name of the file with its counts of some windows.</summary>
    public string FileName(UInt128 windows, Alphabet alphabet, ReadOptions reading) =>
        $"{NegativeParts.HashOf($"{windows:x32} {alphabet} {reading.Gaps} {reading.Format} {string.Join(' ', Keys)}")}.counts";
}

/// <summary>Divides the negatives between parts. No document is divided, so their counts add up.</summary>
/// <remarks>
/// A work folder keeps the division: the number of parts that was asked for, and a line of keys for each part. A part whose files are all
/// unchanged stays as it is, so its counts are still valid when other negatives are added. Those go into new parts.
/// </remarks>
internal static class NegativeParts
{
    private const string FileName = "negatives";

    /// <summary>Where no number of parts is asked for, a killed run loses about this much.</summary>
    private const long DefaultPartBytes = 4L << 30;

    /// <summary>About how much larger a compressed file of sequence is once it is read.</summary>
    private const int Expansion = 4;

    public static NegativePart[] Divide(List<Source> negatives, int? wanted, ReadOptions reading, WorkFolder? folder)
    {
        string[] lines = folder?.Read(FileName) is { } bytes ? Encoding.ASCII.GetString(bytes).Split('\n', StringSplitOptions.RemoveEmptyEntries) : [];
        int? before = lines is [var first, ..] && int.TryParse(first, out int number) && number > 0 ? number : null;
        int count = wanted ?? before ?? (int)(1 + (SizesOf(negatives).Sum() / DefaultPartBytes));
        List<Source> sources = negatives is [{ Name: null, Files: [var only] } whole] && count > 1 && FastaSlices.CanCut(only, reading)
            ? Cut(whole, only.StoredBytes, count)
            : negatives;
        (string[] keys, long[] sizes) = (KeysOf(sources), SizesOf(sources));
        Dictionary<string, int> unplaced = keys.Index().ToDictionary(key => key.Item, key => key.Index);
        List<int[]> parts = [];
        foreach (string[] kept in lines.Skip(1).Select(line => line.Split(' ')).Where(kept => before == count && kept.All(unplaced.ContainsKey)))
        {
            parts.Add([.. kept.Select(key => unplaced[key]).Distinct()]);
            Array.ForEach(kept, key => unplaced.Remove(key));
        }

        int[] rest = [.. unplaced.Values.Order()];
        double share = (double)rest.Sum(source => sizes[source]) / sizes.Sum();
        parts.AddRange(Share(rest, sizes, Math.Max(1, Math.Max(count - parts.Count, (int)(share * count)))));
        string[] described = [$"{count}", .. parts.Select(part => string.Join(' ', part.Select(source => keys[source])))];
        folder?.Write(FileName, Encoding.ASCII.GetBytes(string.Join('\n', described) + "\n"));
        return [.. parts.Select(part => new NegativePart([.. part.Select(i => sources[i])], [.. part.Select(i => keys[i])], part.Sum(i => sizes[i])))];
    }

    /// <summary>About the bytes of each source once it is decompressed, and at least one. The members of an archive share its size equally.</summary>
    public static long[] SizesOf(List<Source> sources)
    {
        Dictionary<string, int> members = sources.SelectMany(source => source.Files).CountBy(file => file.StoredPath).ToDictionary();
        long SizeOf(InputFile file) => file.StoredBytes / members[file.StoredPath] * (FileNames.IsCompressed(file.StoredPath) ? Expansion : 1);
        return [.. sources.Select(source => Math.Max(1, source.Bytes is var (start, end) ? end - start : source.Files.Sum(SizeOf)))];
    }

    public static string HashOf(string text) => $"{XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(text)):x32}";

    private static List<Source> Cut(Source whole, long length, int count) =>
        [.. Enumerable.Range(0, count).Select(i => whole with { Bytes = ((long)((Int128)length * i / count), (long)((Int128)length * (i + 1) / count)) })];

    /// <summary>Reading a file to hash it would take as long as streaming it, so it is known by its path, its size and its time of change.</summary>
    private static string[] KeysOf(List<Source> sources)
    {
        static string Describe(InputFile file) => $"{Path.GetFullPath(file.Path)}\0{file.StoredBytes}\0{file.Stored?.LastWriteTimeUtc.Ticks}";
        Dictionary<string, int> copies = [];
        return [.. sources.Select(source =>
        {
            IEnumerable<string> names = source.Samples?.Order(StringComparer.Ordinal).Prepend("only").AsEnumerable() ?? [];
            string key = HashOf(string.Join('\0', [$"{source.Name is null} {source.Bytes}", .. source.Files.Select(Describe), .. names]));

            // A file that is given twice counts twice.
            return (copies[key] = copies.GetValueOrDefault(key) + 1) is > 1 and int copy ? $"{key}-{copy}" : key;
        })];
    }

    /// <summary>Cuts a list of sources into runs of about equal size, none of them empty.</summary>
    private static IEnumerable<int[]> Share(int[] sources, long[] sizes, int count)
    {
        long left = sources.Sum(source => sizes[source]);
        for (int start = 0, parts = Math.Min(count, sources.Length); parts > 0; parts--)
        {
            (int end, long taken) = (start + 1, sizes[sources[start]]);
            while (end <= sources.Length - parts && (parts == 1 || taken + (sizes[sources[end]] / 2) < left / parts))
            {
                taken += sizes[sources[end++]];
            }

            yield return sources[start..end];
            (start, left) = (end, left - taken);
        }
    }
}
