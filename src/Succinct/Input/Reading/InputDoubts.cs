using Succinct.Input.Formats;
using Succinct.Input.Packing;
using Succinct.Input.Sources;

namespace Succinct.Input.Reading;

/// <summary>Warns of input that reads well but is likely to give a misleading answer.</summary>
internal static class InputDoubts
{
    private const int LongestRead = 1000;
    private const int FewestReads = 20_000;
    private const int LongContig = 20_000;
    private const int ShortestVirus = 1000;
    private const int LongestVirus = 400_000;

    public static void Describe(List<Source> sources, List<StagedSource> staged, Alphabet alphabet, ReadOptions options, Remarks remarks)
    {
        StagedFile[] files = [.. staged.SelectMany(source => source.Files)];
        if (options.Gaps is null && Array.Exists(files, file => file.Gaps > 0))
        {
            Remarks.Add(remarks.Warnings, "This looks like an alignment, where ending patterns at gaps makes false markers and hides deletions",
                [.. Aligned(files).Select(file => file.Name)], "Give --gaps remove to drop them, or --gaps break if that is meant.");
        }

        if (options.Per is null)
        {
            Remarks.Add(remarks.Warnings, "Each record counts as a document, though these files name their records as sample#haplotype#contig",
                [.. staged.Where(source => source.Name is null).Select(source => source.Files[0]).Where(HasSamples).Select(file => file.Name)],
                "Give --per sample to count each sample once; --per record keeps this.");
        }

        if (alphabet != Alphabet.Dna)
        {
            return;
        }

        Remarks.Add(remarks.Warnings, "These look like raw reads, whose sequencing errors become patterns and hide true markers",
            [.. staged.SelectMany(source => source.Files.Where(file => file.IsFastq || (source.Name is not null && HasShortReads(file)))).Select(file => file.Name)],
            "Assemble or correct them first.");
        if (options is { Per: null, Groups: null })
        {
            Remarks.Add(remarks.Warnings, "Each record counts as a document, though these files look like genomes in contigs",
                GenomesInContigs(sources, staged), "Give --per file to count each file once, or name their folder; --per record keeps this.");
        }
    }

    private static bool HasSamples(StagedFile file) => file.Records > 1 && GenomeNames.IsPanSn(file.FirstRecord);

    /// <summary>Contigs differ widely in length. Whole viral genomes are short, and are either alike in length or titled as complete.</summary>
    private static bool HasViralGenomes(InputFile input, StagedFile file) => file.LongestRecord is >= ShortestVirus and <= LongestVirus
        && (file.Positions >= 0.7 * file.LongestRecord * file.Records
            || Glance.Of(input).Title.Contains("complete genome", StringComparison.OrdinalIgnoreCase));

    private static bool HasShortReads(StagedFile file) => file.Records >= FewestReads && file.LongestRecord <= LongestRead;

    /// <summary>The files with gaps whose records are of one length, that are as long as another file, or that have many gaps.</summary>
    private static IEnumerable<StagedFile> Aligned(StagedFile[] files)
    {
        ILookup<long, StagedFile> byLength = files.ToLookup(file => file.Positions);
        return files.Where(file => file.Gaps > 0 && (
            (file.Records > 1 && file.ShortestRecord == file.LongestRecord)
            || byLength[file.Positions].Skip(1).Any()
            || file.Gaps >= Math.Max(10, file.Positions / 100)));
    }

    /// <summary>Two files of records are the usual way to give two databases, so it takes more files, or records that look like contigs.</summary>
    private static List<string> GenomesInContigs(List<Source> sources, List<StagedSource> staged)
    {
        int named = sources.FindAll(source => source.IsBareArgument).Count;
        List<string> genomes = [];
        for (int i = 0; named > 1 && i < sources.Count; i++)
        {
            if (sources[i].IsBareArgument && staged[i].Files[0] is { Records: > 1 } read && !HasSamples(read)
                && (GenomeNames.IsContig(read.FirstRecord)
                    || ((named > 2 || read.LongestRecord >= Math.Max(LongContig, 10 * read.ShortestRecord)) && !HasViralGenomes(sources[i].Files[0], read))))
            {
                genomes.Add(read.Name);
            }
        }

        return genomes;
    }
}
