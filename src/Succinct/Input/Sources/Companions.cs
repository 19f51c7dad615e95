using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>Chooses among the files of one folder, so that each genome is read once.</summary>
internal sealed class Companions(ReadOptions options, LayoutRemarks remarks)
{
    /// <summary>The documents that the files make, in the files' order. Every other file goes into the remarks.</summary>
    public List<FileSet> Choose(List<InputFile> files) => FormatChoice.TakesAnyFile(options) || ArePlain(files) ? files.ConvertAll(FileSet.Of) : Sort(files);

    /// <summary>Whether each is FASTA under a name of its own. Most folders are, which saves the time and memory of compiling <see cref="Sort"/>.</summary>
    private static bool ArePlain(List<InputFile> files) => files.TrueForAll(file =>
        FileNames.FormatOf(file.Path) == InputFormat.Fasta && FileNames.Extension(file.Path) == FileNames.Extension(files[0].Path)
        && GenomeNames.Parse(file.Path).Genome == FileNames.Stem(file.Path) && !Mates.MayHoldReads(file))
        && new HashSet<string>(files.ConvertAll(file => FileNames.Stem(file.Path))).Count == files.Count;

    private List<FileSet> Sort(List<InputFile> files)
    {
        ILookup<bool, InputFile> byUse = files.ToLookup(Glance.IsSequence);
        List<FileSet> sets = Mates.Join(Mates.WithoutRunFiles(WithoutCopiedReads(byUse[true]), remarks), remarks);
        Dictionary<string, List<Candidate>> genomes = sets.Select(Candidate.Of).OrderBy(Rank)
            .GroupBy(candidate => candidate.Genome).ToDictionary(genome => genome.Key, genome => genome.ToList());
        foreach (InputFile file in byUse[false])
        {
            PassOver(file, genomes);
        }

        GiveGenericFilesToTheOnlyGenome(genomes);
        List<Candidate> chosen = [.. genomes.SelectMany(genome => ChooseAmong(genome.Key, genome.Value))];
        if (chosen.Exists(candidate => candidate.Role == FileRole.Genome))
        {
            remarks.GenesAmongGenomes.AddRange(chosen.Where(candidate => candidate.Role == FileRole.Genes).Select(candidate => candidate.Set.First.Path));
        }

        return [.. sets.Intersect(chosen.Select(candidate => candidate.Set))];
    }

    /// <summary>Drops from one document's listed files any GenBank, EMBL or GFF that only annotates another of them.</summary>
    public List<InputFile> WithoutAnnotations(List<InputFile> files)
    {
        if (files.Count < 2 || FormatChoice.TakesAnyFile(options))
        {
            return files;
        }

        bool Annotates(InputFile file) => Glance.ContentOf(file) is var content && (content == Content.FeaturesOnly
            ? files.Exists(Glance.IsSequence)
            : content is Content.GenBank or Content.Embl or Content.Gff && files.Exists(other => Glance.ContentOf(other) < content && AreTwins(file, other)));

        List<InputFile> annotations = files.FindAll(Annotates);
        remarks.Companions.AddRange(annotations.Select(file => file.Path));
        return [.. files.Except(annotations)];
    }

    private static bool AreTwins(InputFile first, InputFile second) => Glance.Of(first).Digest is not 0 and var digest && digest == Glance.Of(second).Digest;

    private (int Role, Content Content, int NameLength) Rank(Candidate candidate) => (
        options.Alphabet == Alphabet.Protein && candidate.Role == FileRole.Proteins ? -1 : (int)candidate.Role,
        candidate.Content,
        candidate.Role == FileRole.Draft && !candidate.Set.Name.EndsWith("scaffolds", StringComparison.OrdinalIgnoreCase) ? int.MaxValue : candidate.Set.Name.Length);

    /// <summary>Reads that are there both plain and compressed must not be joined as if they were two lanes.</summary>
    private List<InputFile> WithoutCopiedReads(IEnumerable<InputFile> files)
    {
        Dictionary<string, InputFile> byStem = [];
        bool IsCopy(InputFile file) =>
            Glance.ContentOf(file) == Content.Fastq && FileNames.Stem(file.Path) is var stem && !byStem.TryAdd(stem, file) && AreTwins(file, byStem[stem]);

        ILookup<bool, InputFile> copies = files.ToLookup(IsCopy);
        remarks.Companions.AddRange(copies[true].Select(file => file.Path));
        return [.. copies[false]];
    }

    private void PassOver(InputFile file, Dictionary<string, List<Candidate>> genomes)
    {
        Content content = Glance.ContentOf(file);
        (string genome, FileRole role) = GenomeNames.Parse(file.Path);
        bool hasGenome = genomes.ContainsKey(genome) || (genome.Length == 0 && genomes.Count == 1);
        List<string> reason = content == Content.Other ? remarks.NotSequence
            : hasGenome && (content == Content.FeaturesOnly || role == FileRole.Draft) ? remarks.Companions
            : content == Content.FeaturesOnly ? remarks.FeaturesOnly
            : remarks.Unread;
        reason.Add(file.Path);
    }

    /// <summary>NCBI puts <c>cds_from_genomic.fna</c> beside a genome that has a name. Two assemblies that differ stay two.</summary>
    private void GiveGenericFilesToTheOnlyGenome(Dictionary<string, List<Candidate>> genomes)
    {
        if (genomes.Count == 2 && genomes.TryGetValue("", out List<Candidate>? generic))
        {
            (string name, List<Candidate> named) = genomes.First(genome => genome.Key.Length > 0);
            if (!generic[0].IsAssembly || !named[0].IsAssembly || AreTwins(generic[0].Set.First, named[0].Set.First))
            {
                genomes.Remove("");
                genomes[name] = [.. named.Concat(generic).OrderBy(candidate => (Rank(candidate).Role, candidate.Content))];
            }
        }
    }

    /// <summary>Yields the best of one genome's files. Another in the same format with other sequence may be another sample, so it counts too.</summary>
    private IEnumerable<Candidate> ChooseAmong(string genome, List<Candidate> candidates)
    {
        Candidate best = candidates[0];
        yield return best;
        foreach (Candidate other in candidates.Skip(1))
        {
            if (other.Role != FileRole.Genome || best.Role != FileRole.Genome || AreTwins(best.Set.First, other.Set.First))
            {
                remarks.Companions.AddRange(other.Set.Files.Select(file => file.Path));
            }
            else if (other.Content != best.Content || genome.Length == 0)
            {
                remarks.Rivals.AddRange(other.Set.Files.Select(file => file.Path));
            }
            else
            {
                remarks.ApartInDoubt.Add($"{best.Set.First.Path} + {Path.GetFileName(other.Set.First.Path)}");
                yield return other;
            }
        }
    }

    private sealed record Candidate(FileSet Set, string Genome, FileRole Role, Content Content)
    {
        public bool IsAssembly => Role == FileRole.Genome && Content == Content.Fasta;

        public static Candidate Of(FileSet set)
        {
            (string genome, FileRole role) = set.Files.Count > 1 ? (set.Name, FileRole.Genome) : GenomeNames.Parse(set.First.Path);
            return new Candidate(set, genome, role, Glance.ContentOf(set.First));
        }
    }
}
