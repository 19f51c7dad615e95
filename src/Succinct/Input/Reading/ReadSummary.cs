using Succinct.Basics;
using Succinct.Input.Packing;
using Succinct.Input.Sources;

namespace Succinct.Input.Reading;

/// <summary>Summarises what reading did to the files in a few sentences, however many files there are.</summary>
internal static class ReadSummary
{
    public static void DescribeLetters(List<StagedSource> sources, Alphabet alphabet, Remarks remarks)
    {
        long lowerCase = 0, uracils = 0, breaks = 0, strays = 0, removedGaps = 0;
        List<string> withProse = [], withStrays = [], unlike = [], notUtf8 = [];
        foreach (StagedSource source in sources)
        {
            foreach (StagedFile file in source.Files)
            {
                lowerCase += file.LowerCase;
                uracils += file.Uracils;
                breaks += file.Breaks;
                strays += file.Strays;
                removedGaps += file.RemovedGaps;
                AddIf(file.LegacyRecords > 0, notUtf8, file.Name);
                AddIf(file.HasProse, withProse, file.Name);
                AddIf(file.Strays > 0, withStrays, file.Name);
                AddIf(AlphabetDetection.Contradicts(file.Composition, alphabet), unlike, file.Name);
            }
        }

        (string name, string other, string breakers) = alphabet == Alphabet.Dna
            ? ("DNA", "protein", "N, another ambiguity code or a gap")
            : ("protein", "DNA", "X, * or a gap");
        AddIf(lowerCase > 0, remarks.Notes, $"Read {Wording.Count(lowerCase, "lower-case letter")} as upper case.");
        AddIf(uracils > 0, remarks.Notes, $"Read U as T at {Wording.Count(uracils, "position")}.");
        AddIf(removedGaps > 0, remarks.Notes, $"Removed {Wording.Count(removedGaps, "gap")}, which coordinates do not count.");
        AddIf(breaks > strays, remarks.Notes, $"Patterns stop at {Wording.Count(breaks - strays, "position")} with {breakers}.");
        AddIf(strays > 0, remarks.Warnings, $"Broke sequences at {Wording.Count(strays, "character")} foreign to {name}, in {Wording.Some(withStrays)}.");
        AddIf(withProse.Count > 0, remarks.Warnings, $"Passed over text above the first FASTA header in {Wording.Some(withProse)}.");
        AddIf(notUtf8.Count > 0, remarks.Warnings,
            $"Read as Windows-1252 the lines that are not UTF-8, in {Wording.Some(notUtf8)}. Convert any other encoding first, as with iconv.");
        AddIf(alphabet == Alphabet.Text && CorpusAssembler.LettersOf(sources)[^1] >= 0x80, remarks.Notes,
            "The text is not ASCII, so a pattern of bytes may cut a character in two. Try --alphabet characters or --alphabet words.");
        AddIf(unlike.Count > 0, remarks.Warnings, $"These files were read as {name}, but look like {other}: {Wording.Some(unlike)}.");
    }

    public static void DescribeEmptyDocuments(List<StagedSource> sources, Remarks remarks)
    {
        long documents = 0;
        var places = new List<string>();
        foreach (StagedSource source in sources)
        {
            if (source.Name is null)
            {
                foreach (StagedFile file in source.Files)
                {
                    documents += file.RecordsWithoutSequence;
                    AddIf(file.RecordsWithoutSequence > 0, places, file.Name);
                }
            }
            else if (Array.TrueForAll(source.Files, file => file.Segments == 0))
            {
                documents++;
                places.Add(source.Files[0].Name);
            }
        }

        AddIf(documents > 0, remarks.Warnings, $"Counted {Wording.Count(documents, "document")} with no usable sequence, in {Wording.Some(places)}.");
    }

    /// <summary>Warns of sources that are counted more than once. Two sources are the same if they share a name or a file.</summary>
    public static void DescribeRepeats(List<Source> sources, bool regrouped, Remarks remarks)
    {
        Dictionary<string, Source> byName = [], byPath = [];
        List<string> acrossDatabases = [], withinDatabase = [];
        foreach (Source source in sources)
        {
            Source? earlier = source.Name is null || byName.TryAdd(source.Name, source) ? null : byName[source.Name];
            foreach (InputFile file in source.Files.Where(file => !file.IsStream))
            {
                string path = Path.GetFullPath(file.Path);
                earlier = byPath.TryAdd(path, source) ? earlier : byPath[path];
            }

            if (earlier is not null)
            {
                (regrouped || earlier.Database == source.Database ? withinDatabase : acrossDatabases).Add(source.Name ?? source.Files[0].Name);
            }
        }

        AddIf(acrossDatabases.Count > 0, remarks.Warnings,
            $"The same sample name or file is in more than one database, and counts in each: {Wording.Some(acrossDatabases)}.");
        AddIf(withinDatabase.Count > 0, remarks.Warnings,
            $"The same sample name or file is given more than once, and counts each time: {Wording.Some(withinDatabase)}.");
    }

    private static void AddIf(bool condition, List<string> list, string item)
    {
        if (condition)
        {
            list.Add(item);
        }
    }
}
