using System.Numerics;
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
        where T : unmanaged, IBinaryInteger<T>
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
        const long LongestRecord = 1L << 60;
        const string Fault = "its names and records do not add up";
        PlainColumn<T> Load<T>(Section name, long most, bool ascending = false)
            where T : unmanaged, IBinaryInteger<T>
        {
            NativeBuffer<T> values = file.Table<T>(name);
            file.Require(values.Length <= int.MaxValue && InRange(values, 0, most, ascending), Fault);
            return new PlainColumn<T>(values);
        }

        NativeBuffer<byte> pool = file.Table<byte>(Section.Names);
        var names = new NameList(pool, Load<long>(Section.NameEnds, pool.Length, ascending: true), isCoded: false);
        PlainColumn<int> documentNames = Load<int>(Section.DocName, names.Count - 1);
        PlainColumn<int> recordDocuments = Load<int>(Section.RecDoc, documentNames.Length - 1);
        PlainColumn<long> recordLengths = Load<long>(Section.RecLen, LongestRecord);
        file.Require(recordLengths.Length <= names.Count && recordDocuments.Length == recordLengths.Length, Fault);
        return new Catalog
        {
            Names = names,
            DocumentNames = documentNames,
            RecordDocuments = recordDocuments,
            RecordLengths = recordLengths,
            SegmentRecords = Load<int>(Section.SegRec, recordLengths.Length - 1, ascending: true),
            SegmentOffsets = Load<long>(Section.SegStart, LongestRecord),
        };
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
            && catalog.SegmentOffsets.Length == ends.Length && InRange(ends, 0, Input.Limits.ParsedSymbols);
        for (long segment = 0, start = 0; holds && segment < ends.Length; start = ends[segment++] + 1)
        {
            long letters = ends[segment] - start;
            holds = letters is > 0 and < int.MaxValue && catalog.SegmentOffsets[segment] + letters <= catalog.RecordLengths[catalog.SegmentRecords[segment]];
        }

        file.Require(holds, "its segments do not add up");
    }
}
