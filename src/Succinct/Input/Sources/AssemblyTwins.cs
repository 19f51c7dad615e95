using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>NCBI gives an assembly twice, as GenBank's <c>GCA_000001001.1</c> and as RefSeq's <c>GCF_000001001.1</c>.</summary>
internal static class AssemblyTwins
{
    /// <summary>The other archive's accession of the same version; null for what is no accession.</summary>
    public static string? OtherAccession(string accession) =>
        GenomeNames.AccessionOf(accession) == accession ? $"GC{(accession[2] == 'A' ? 'F' : 'A')}{accession[3..]}" : null;

    /// <summary>Keeps one of each pair within a database. Where the user has named the samples, or parted a pair, both stay, with a warning.</summary>
    /// <param name="sources">All that were found.</param>
    /// <param name="isInTable">Whether a table names a document. If there is a table, the databases count as one.</param>
    /// <param name="remarks">Told what was passed over.</param>
    public static List<Source> KeepOneOfEach(List<Source> sources, Func<string, bool>? isInTable, Remarks remarks)
    {
        static string NameOf(Source source) => source.Name ?? FileNames.Stem(source.Files[0].Path);
        static bool IsRefSeq(Source source) => NameOf(source)[2] == 'F';

        List<Source> copies = [];
        List<string> countedTwice = [];

        // The two archives number their versions apart, so only the nine digits tell the assembly.
        foreach (IGrouping<string?, Source> assembly in sources.GroupBy(source => GenomeNames.AccessionOf(NameOf(source))?[4..13]))
        {
            if (assembly.Key is null || assembly.DistinctBy(IsRefSeq).Count() == 1)
            {
                continue;
            }

            if (assembly.All(source => source.IsNamedByPath) && (isInTable is not null || assembly.DistinctBy(source => source.Database).Count() == 1))
            {
                bool keepsRefSeq = IsRefSeq(assembly.MaxBy(source => (isInTable?.Invoke(NameOf(source)), IsRefSeq(source)))!);
                copies.AddRange(assembly.Where(source => IsRefSeq(source) != keepsRefSeq));
            }
            else
            {
                countedTwice.Add(string.Join(" + ", assembly.Select(NameOf)));
            }
        }

        Remarks.Add(remarks.Notes, "Read one copy of each assembly that NCBI gives as both GCA and GCF, and passed over", copies.ConvertAll(NameOf));
        Remarks.Add(remarks.Warnings, "These are NCBI's two copies of one assembly, and each counts", countedTwice, "Keep one of each pair.");
        return copies.Count == 0 ? sources : [.. sources.Except(copies)];
    }
}
