namespace Succinct.Input.Sources;

/// <summary>What was joined or passed over while the files were found. Whatever looks like sequence and is not read is named here.</summary>
internal sealed class LayoutRemarks
{
    private const string ListIt = "A sample list of 'NAME PATH' lines settles it.";

    public List<string> NotSequence { get; } = [];

    public List<string> Companions { get; } = [];

    public List<string> RunFiles { get; } = [];

    public List<string> Joined { get; } = [];

    public List<string> JoinedInDoubt { get; } = [];

    public List<string> ApartInDoubt { get; } = [];

    /// <summary>Files that have the name of a genome that was read, but not its sequence.</summary>
    public List<string> Rivals { get; } = [];

    public List<string> GenesAmongGenomes { get; } = [];

    public List<string> Unread { get; } = [];

    public List<string> FeaturesOnly { get; } = [];

    public List<string> NotSearched { get; } = [];

    public List<string> Links { get; } = [];

    public List<string> Replaced { get; } = [];

    /// <summary>The files that take memory without being read.</summary>
    public int PassedOver =>
        NotSequence.Count + Companions.Count + RunFiles.Count + Rivals.Count + Unread.Count + FeaturesOnly.Count + Links.Count + Replaced.Count;

    public bool IsPlain => Companions.Count + Joined.Count == 0;

    public void AddTo(Remarks remarks)
    {
        Remarks.Add(remarks.Notes, "Passed over what is not a sequence file", NotSequence);
        Remarks.Add(remarks.Notes, "Passed over the companion files (genes, proteins, other formats) of genomes that were read", Companions);
        Remarks.Add(remarks.Notes, "Passed over Illumina's undetermined reads and index reads", RunFiles);
        Remarks.Add(remarks.Notes, "Paired mates and lanes, so that each of these samples is one document", Joined);
        Remarks.Add(remarks.Warnings, "These files were counted as one document, but may be different samples", JoinedInDoubt, ListIt);
        Remarks.Add(remarks.Warnings, "These files were counted apart, but may be mates, lanes or versions of one sample", ApartInDoubt, ListIt);
        Remarks.Add(remarks.Warnings, "Passed over files that belong to a sample that was read, but hold other sequence", Rivals, ListIt);
        Remarks.Add(remarks.Warnings, "These files were counted as genomes, but seem to hold only genes", GenesAmongGenomes, ListIt);
        Remarks.Add(remarks.Warnings, "Passed over what looks like sequence but cannot be read", Unread, "Name one as a database to learn why.");
        Remarks.Add(remarks.Warnings, "Passed over GFF without a '##FASTA' part", FeaturesOnly, "Put each genome's FASTA beside it.");
        Remarks.Add(remarks.Warnings, "Did not search folders and archives that lie beside what was read, though they may hold sequence", NotSearched,
            "Name them as databases, or list their files.");
        Remarks.Add(remarks.Warnings, "Passed over links in an archive", Links, "Pack the files themselves, as tar -h --hard-dereference does.");
        Remarks.Add(remarks.Warnings, "Read only the last of the files that share a name in an archive", Replaced);
    }
}
