using System.Text;
using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Storage;

/// <summary>Loads the sequences and names of a saved index, and checks every number that will be used as an array index.</summary>
internal static class CorpusLoader
{
    /// <param name="file">The file.</param>
    /// <param name="settings">Its settings.</param>
    /// <param name="loadText">Loads the text in its own form, given the letters and the segments, which it takes over.</param>
    public static Corpus Load(MappedFile file, Settings settings, Func<byte[], SegmentMap, IText> loadText)
    {
        byte[] letters = Whole(file.Table<byte>(Section.Letters));
        var alphabet = (Alphabet)settings.Alphabet;
        bool lettersAscend = letters.Length > 0 && letters.Zip(letters[1..]).All(pair => pair.First < pair.Second);
        bool strandsFit = settings.Strands == 1 || (settings.Strands == 2 && alphabet == Alphabet.Dna && letters.AsSpan().SequenceEqual("ACGT"u8));
        bool versionFits = alphabet.IsDecoded() == (file.Version == IndexFormat.SymbolsVersion) && (!alphabet.IsDecoded() || letters.Contains(SymbolMap.Space));
        file.Require(settings.Alphabet is >= 0 and <= (long)Alphabet.Words && versionFits && lettersAscend && strandsFit, "its alphabet is wrong");

        Catalog catalog = LoadCatalog(file);
        int[] databaseOfDocument = Whole(file.Table<int>(Section.DocDb));
        file.Require(databaseOfDocument.Length == catalog.DocumentCount, "its documents do not add up");
        Database[] databases = LoadDatabases(file, databaseOfDocument);

        NativeBuffer<long> ends = file.Table<long>(Section.SegEnd);
        CheckSegments(file, ends, catalog);
        var memory = new AllocationGroup();
        NativeBuffer<int> documents = memory.Allocate<int>(ends.Length);
        for (long segment = 0; segment < ends.Length; segment++)
        {
            documents[segment] = catalog.RecordDocuments[catalog.SegmentRecords[segment]];
        }

        // The map writes a sentinel before the ends, so it needs a copy of the read-only table.
        NativeBuffer<long> writableEnds = memory.Add(ends.Copy);
        SegmentMap segments = memory.Add(() => new SegmentMap(writableEnds, documents, settings.Strands == 2));
        IText text = memory.Add(() => loadText(letters, segments));
        if (alphabet.IsDecoded() && text is PackedText packed)
        {
            packed.Symbols = memory.Add(() => new SymbolMap(packed, alphabet, new Shifts(file.Table<byte>(Section.Shifts))));
        }

        return new Corpus(alphabet, text, databases, databaseOfDocument, catalog, new ReadReport(1, catalog.RecordCount, false, [], []));
    }

    /// <summary>Whether every value lies from <paramref name="least"/> to <paramref name="most"/> and, if required, they never decrease.</summary>
    public static bool InRange<T>(NativeBuffer<T> values, long least, long most, bool ascending = false)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>
    {
        for (long i = 0; i < values.Length; i++)
        {
            long value = long.CreateTruncating(values[i]);
            if (value < least || value > most)
            {
                return false;
            }

            least = ascending ? value : least;
        }

        return true;
    }

    private static T[] Whole<T>(NativeBuffer<T> table)
        where T : unmanaged =>
            table.Length <= Array.MaxLength ? table.Slice(0, (int)table.Length).ToArray() : throw new InvalidDataException("a table is too long");

    private static Catalog LoadCatalog(MappedFile file)
    {
        var catalog = new Catalog
        {
            NamePool = file.Table<byte>(Section.Names),
            NameEnds = file.Table<long>(Section.NameEnds),
            DocumentNames = file.Table<int>(Section.DocName),
            RecordDocuments = file.Table<int>(Section.RecDoc),
            RecordLengths = file.Table<long>(Section.RecLen),
            SegmentRecords = file.Table<int>(Section.SegRec),
            SegmentOffsets = file.Table<long>(Section.SegStart),
        };
        long records = catalog.RecordLengths.Length;
        const long LongestRecord = 1L << 60;
        bool sizesAgree = catalog.NameEnds.Length <= int.MaxValue && records <= catalog.NameEnds.Length && catalog.RecordDocuments.Length == records;
        bool namesFit = InRange(catalog.NameEnds, 0, catalog.NamePool.Length, ascending: true) && InRange(catalog.DocumentNames, 0, catalog.NameEnds.Length - 1);
        bool recordsFit = InRange(catalog.RecordDocuments, 0, catalog.DocumentNames.Length - 1) && InRange(catalog.RecordLengths, 0, LongestRecord);
        bool segmentsFit = InRange(catalog.SegmentRecords, 0, records - 1, ascending: true) && InRange(catalog.SegmentOffsets, 0, LongestRecord);
        file.Require(sizesAgree && namesFit && recordsFit && segmentsFit, "its names and records do not add up");
        return catalog;
    }

    private static Database[] LoadDatabases(MappedFile file, int[] databaseOfDocument)
    {
        List<string> names = [];
        for (ReadOnlySpan<byte> bytes = Whole(file.Table<byte>(Section.DbNames)); !bytes.IsEmpty;)
        {
            int length = bytes.Length >= sizeof(int) ? BitConverter.ToInt32(bytes) : -1;
            file.Require(length >= 0 && length <= bytes.Length - sizeof(int), "its databases' names are cut");
            names.Add(Encoding.UTF8.GetString(bytes.Slice(sizeof(int), length)));
            bytes = bytes[(sizeof(int) + length)..];
        }

        int[] sizes = new int[names.Count + 1];
        file.Require(!databaseOfDocument.AsSpan().ContainsAnyExceptInRange(-1, names.Count - 1), "a document is in no known database");
        Array.ForEach(databaseOfDocument, database => sizes[database + 1]++);
        file.Require(names.Count > 0 && !sizes.AsSpan(1).Contains(0), "a database is empty");
        return [.. names.Select((name, i) => new Database(name, sizes[i + 1]))];
    }

    private static void CheckSegments(MappedFile file, NativeBuffer<long> ends, Catalog catalog)
    {
        bool holds = ends.Length <= int.MaxValue / 2 && catalog.SegmentRecords.Length == ends.Length
            && catalog.SegmentOffsets.Length == ends.Length && InRange(ends, 0, 1L << 40);
        for (long segment = 0, start = 0; holds && segment < ends.Length; start = ends[segment++] + 1)
        {
            long letters = ends[segment] - start;
            holds = letters is > 0 and < int.MaxValue && catalog.SegmentOffsets[segment] + letters <= catalog.RecordLengths[catalog.SegmentRecords[segment]];
        }

        file.Require(holds, "its segments do not add up");
    }
}
