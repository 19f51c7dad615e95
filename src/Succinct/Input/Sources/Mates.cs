using Succinct.Input.Formats;

namespace Succinct.Input.Sources;

/// <summary>Joins the files of one sample's reads. Their names propose it, and their first reads must agree.</summary>
internal static class Mates
{
    private enum Verdict
    {
        Apart,
        Likely,
        Certain,
    }

    /// <returns>Every file in one set. The sets are in the order of their first files.</returns>
    public static List<FileSet> Join(List<InputFile> files, LayoutRemarks remarks) =>
        files.Count > 1 && files.Exists(MayHoldReads) ? JoinReads(files, remarks) : files.ConvertAll(FileSet.Of);

    /// <summary>Passes over the files of an Illumina run that hold no sample's sequence. A lone <c>a_I1.fq</c> may be a sample, and stays.</summary>
    public static List<InputFile> WithoutRunFiles(List<InputFile> files, LayoutRemarks remarks)
    {
        Reads[] all = [.. files.Where(file => Glance.ContentOf(file) == Content.Fastq).Select(file => new Reads(file, ReadNames.Of(file.Path)))];
        HashSet<(string, string)> withReads = [.. all.Where(reads => reads.Names.Mate > 0).Select(reads => (FolderOf(reads.File), reads.Names.Sample))];
        InputFile[] others = [.. all
            .Where(reads => reads.Names.IsUndetermined || (reads.Names.IsIndex && withReads.Contains((FolderOf(reads.File), reads.Names.Sample))))
            .Select(reads => reads.File)];
        remarks.RunFiles.AddRange(others.Select(file => file.Path));
        return [.. files.Except(others)];
    }

    public static string FolderOf(InputFile file) => Path.GetDirectoryName(file.Path) ?? "";

    public static bool MayHoldReads(InputFile file) => Glance.ContentOf(file) is var content
        && (content == Content.Fastq || (content == Content.Fasta && Array.Exists(FileNames.Stem(file.Path).Split('_', '.', '-'), word => word is "1" or "2" or "R1" or "R2")));

    private static List<FileSet> JoinReads(List<InputFile> files, LayoutRemarks remarks)
    {
        Reads[] all = [.. files.Where(MayHoldReads).Select(file => new Reads(file, ReadNames.Of(file.Path)))];
        HashSet<string> stems = [.. files.Select(file => Path.Join(FolderOf(file), FileNames.Stem(file.Path)))];
        Dictionary<InputFile, FileSet> setOf = [];
        foreach (IGrouping<(string, string), Reads> namesakes in all.GroupBy(reads => (FolderOf(reads.File), reads.Names.Sample)))
        {
            bool isSeries = "_.-".Any(separator => stems.Contains(Path.Join(namesakes.Key.Item1, $"{namesakes.Key.Item2}{separator}3")));
            JoinNamesakes([.. namesakes], isSeries, setOf, remarks);
        }

        WarnOfSharedReads(all.Where(reads => reads.IsFastq && !setOf.ContainsKey(reads.File)), remarks);
        return [.. files.Select(file => setOf.GetValueOrDefault(file) ?? FileSet.Of(file)).Distinct()];
    }

    /// <summary>Joins what it can of the files whose names differ only in mate, lane and number, and warns if several sets remain.</summary>
    /// <param name="namesakes">The files.</param>
    /// <param name="isSeries">Whether there is a <c>_3</c> too, so that <c>_1</c> and <c>_2</c> count samples.</param>
    /// <param name="setOf">Takes the set of each file that is joined or warned of.</param>
    /// <param name="remarks">Takes what was done.</param>
    private static void JoinNamesakes(Reads[] namesakes, bool isSeries, Dictionary<InputFile, FileSet> setOf, LayoutRemarks remarks)
    {
        if (namesakes.Length < 2)
        {
            return;
        }

        bool hasNumbers = namesakes.DistinctBy(reads => reads.Names.Number).Count() > 1;
        string NameOf(Reads reads) =>
            reads.Names.Sample + (hasNumbers ? reads.Names.Number : "") + (reads.Names.IsSureOfLane(reads.Title) ? "" : $"_{reads.Names.Lane}");

        foreach (IGrouping<(string Name, bool), Reads> group in namesakes.GroupBy(reads => (NameOf(reads), reads.IsFastq)))
        {
            Reads[] members = [.. group];
            Verdict verdict = members.Length < 2 ? Verdict.Apart : Judge(members, isSeries);
            var set = new FileSet(group.Key.Name.Length > 0 ? group.Key.Name : "reads", [.. members.Select(reads => reads.File)]);
            Array.ForEach(members, reads => setOf[reads.File] = verdict == Verdict.Apart ? FileSet.Of(reads.File) : set);
            if (verdict != Verdict.Apart)
            {
                (verdict == Verdict.Certain ? remarks.Joined : remarks.JoinedInDoubt).Add($"{set.Name} ({Describe(members)})");
            }
        }

        Reads[] suspects = [.. namesakes.Where(reads => reads.Names.IsPlain || (reads.IsFastq && !isSeries)).DistinctBy(reads => setOf[reads.File])];
        if (suspects.Length > 1)
        {
            remarks.ApartInDoubt.Add(Describe(suspects));
        }
    }

    private static Verdict Judge(Reads[] members, bool isSeries)
    {
        ILookup<int, Reads> byMate = members.ToLookup(reads => reads.Names.Mate);
        if (byMate.Contains(1) && byMate.Contains(2))
        {
            return byMate[1].SelectMany(first => byMate[2].Select(second => Judge(first, second, isSeries))).Max();
        }

        // Single reads, divided into lanes or into Illumina's numbered pieces.
        bool areParts = members.All(reads => reads.IsFastq && (reads.Names.Lane.Length > 0 || reads.Names.IsPlain));
        return areParts ? Verdict.Certain : Verdict.Apart;
    }

    private static Verdict Judge(Reads first, Reads second, bool isSeries)
    {
        ((string read, int mate), (string otherRead, int otherMate)) = (ReadNames.OfTitle(first.Title), ReadNames.OfTitle(second.Title));
        bool isSameRead = read.Length > 0 && read == otherRead;
        if ((mate, otherMate) == (1, 2))
        {
            // Mates that were trimmed one by one may start with different reads.
            return isSameRead || first.Names.IsPlain ? Verdict.Certain : Verdict.Apart;
        }

        // Contigs and simulated reads are numbered alike in every sample, but a sequencer's or an archive's read has a name of its own.
        return !first.IsFastq || !isSameRead || mate + otherMate > 0 ? Verdict.Apart
            : first.Names.IsPlain || ReadNames.IsUnique(read) ? Verdict.Certain
            : isSeries ? Verdict.Apart
            : Verdict.Likely;
    }

    /// <summary>Finds mates whose files are named in a way that is not known.</summary>
    private static void WarnOfSharedReads(IEnumerable<Reads> single, LayoutRemarks remarks) => remarks.ApartInDoubt.AddRange(
        from reads in single
        let title = ReadNames.OfTitle(reads.Title)
        group (reads, title.Mate) by title.Read into sharing
        where sharing.Count() > 1 && (ReadNames.IsUnique(sharing.Key) || sharing.DistinctBy(entry => entry.Mate).Count() > 1)
        select Describe([.. sharing.Select(entry => entry.reads)]));

    private static string Describe(Reads[] files) =>
        $"{files[0].File.Path} + {Path.GetFileName(files[1].File.Path)}{(files.Length > 2 ? $" + {files.Length - 2} more" : "")}";

    private sealed record Reads(InputFile File, ReadNames Names)
    {
        public bool IsFastq => Glance.ContentOf(File) == Content.Fastq;

        public string Title => Glance.Of(File).Title;
    }
}
