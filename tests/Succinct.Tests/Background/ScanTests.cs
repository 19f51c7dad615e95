using System.Collections.Concurrent;
using System.Text;
using Succinct.Background;
using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Input.Scanning;
using Succinct.Tests.Support;
using Succinct.Text;

namespace Succinct.Tests.Background;

public sealed class ScanTests
{
    private const string Residues = "ACDEFGHIKLMNPQRSTVWY";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void VectorsFoldEveryByteAsTheScalarPathDoes(bool isDna)
    {
        byte[] scalar = Encoding.Latin1.GetBytes(Texts.AllBytes + "acgun"), vector = [.. scalar];

        LetterFolding.Fold(scalar, isDna, vectorized: false);
        LetterFolding.Fold(vector, isDna);

        Assert.Equal(scalar, vector);
        Assert.Equal(isDna ? "ACGTN" : "ACGUN", Encoding.ASCII.GetString(scalar[^5..]));
    }

    [Fact]
    public void AUnionHasTheNumbersOfItsRanges() => Seeded.Check(20, random =>
    {
        var union = new RangeUnion();
        bool[] expected = new bool[random.Pick(50, 100_000)], found = new bool[expected.Length];
        for (int i = random.Pick(0, 5, 12_000); i > 0; i--)
        {
            int start = random.Next(expected.Length - 4), end = start + random.Next(1, 5);
            union.Add(start, end);
            expected.AsSpan(start..end).Fill(true);
        }

        List<(int Start, int End)> joined = union.Joined();
        joined.ForEach(range => found.AsSpan(range.Start..range.End).Fill(true));

        Assert.True(expected.AsSpan().SequenceEqual(found));
        Assert.All(joined.Zip(joined.Skip(1)), pair => Assert.True(pair.First.End < pair.Second.Start));
    });

    [Fact]
    public void AStoreFindsEachOfItsWindowsUnderOneNumber() => Seeded.Check(150, random =>
    {
        string letters = random.Pick(Texts.Dna, Texts.Dna, "AT", Residues);
        bool isDna = letters != Residues, bothStrands = isDna && random.Next(3) > 0;
        int window = random.Pick(1, 3, 6, 10, 14, 18, 21, 31, 32, 70, 300);
        string Canonical(string word) => bothStrands ? new[] { word, Texts.ReverseComplement(word) }.Min(StringComparer.Ordinal)! : word;
        string core = random.Letters(letters, 900);
        string Relative() => string.Concat((bothStrands && random.Next(2) == 0 ? Texts.ReverseComplement(core) : core)[random.Next(200)..]
            .Select(letter => random.Next(4 * window) == 0 ? letters[random.Next(letters.Length)] : letter));
        IEnumerable<string> WindowsOf(string text) => Enumerable.Range(0, text.Length - window + 1).Select(at => text.Substring(at, window));
        string[] stored = [Relative(), Relative(), Relative()];
        HashSet<string> held = [.. stored.SelectMany(WindowsOf).Select(Canonical)];
        using var store = new WindowStore(new TextKind(isDna ? Alphabet.Dna : Alphabet.Protein, letters.Length, bothStrands), window, _ => { });
        Array.ForEach(stored, text => store.Add(Encoding.ASCII.GetBytes(text)));
        string sought = $"{Relative()}{(isDna ? 'N' : 'X')}{random.Letters(letters, 500)}{Relative()}";
        string[] windows = [.. WindowsOf(sought).Select(word => word.Contains(isDna ? 'N' : 'X', StringComparison.Ordinal) ? "" : Canonical(word))];
        List<WindowRun> runs = [];

        store.FindRuns(Encoding.ASCII.GetBytes(sought), runs);

        (int At, int Number)[] found = [.. runs.SelectMany(run =>
            Enumerable.Range(0, run.Count).Select(i => (run.Offset + i, run.First + (run.IsReverse ? run.Count - 1 - i : i))))];
        Assert.Equal(Enumerable.Range(0, windows.Length).Where(at => held.Contains(windows[at])), found.Select(hit => hit.At));
        int pairs = found.DistinctBy(hit => (windows[hit.At], hit.Number)).Count();
        Assert.Equal((pairs, pairs), (found.DistinctBy(hit => hit.Number).Count(), found.DistinctBy(hit => windows[hit.At]).Count()));
    });

    [Fact]
    public void PiecesOverlapAndMakeUpEachDocument() => Seeded.Check(40, random =>
    {
        bool isDna = random.Next(3) > 0, perFile = random.Next(2) == 0;
        string[][] files = [.. Enumerable.Range(0, perFile ? 3 : 1).Select(_ => Enumerable.Range(0, random.Next(1, 9))
            .Select(_ => random.Letters(isDna ? "ACGTACGTacgtuNR*" : Residues + "mkX*", random.Pick(1, 20, 300))).ToArray())];
        using var sandbox = new Sandbox();
        string lineEnd = random.Pick("\n", "\r\n");
        string Wrapped(string record) => $">r{lineEnd}{string.Concat(record.Chunk(random.Pick(7, 60, 999)).Select(line => new string(line) + lineEnd))}";
        Assert.All(files, (records, i) => sandbox.With($"in/{i}.fa", string.Concat(records.Select(Wrapped))));
        var job = new Job(random.Next(1, 4));
        var reading = new ReadOptions { Alphabet = isDna ? Alphabet.Dna : Alphabet.Protein };
        using var input = new FoundInput(plan => plan.Add([sandbox.PathOf(perFile ? "in" : "in/0.fa")]), reading, job);
        var joiner = new Joiner(overlap: random.Next(30));

        (TextShape shape, _) =
            new SourceScan(input, job) { SliceBytes = random.Pick(1, 100), BatchLetters = random.Pick(31, 64, 999) }.Run(input.Sources, joiner);

        string Folded(string record) => string.Concat(record.ToUpperInvariant().Select(letter =>
            isDna ? letter switch { 'U' => 'T', 'R' or '*' => 'N', _ => letter } : letter == '*' ? 'X' : letter));
        string[] expected = perFile ? [.. files.Select(records => string.Join(' ', records.Select(Folded)))] : [.. files[0].Select(Folded)];
        Assert.Equal(expected, joiner.Documents.OrderBy(document => document.Order).Select(document => document.Records));
        Assert.Equal(expected.Length, shape.Documents);
    });

    [Fact]
    public void AFaultInASliceHasItsLineInTheFile()
    {
        using Sandbox sandbox = new Sandbox().WithFasta("in.fa", [.. Enumerable.Repeat("ACGTACGTAC", 30), "ACGT>r"]);
        var job = new Job(2);
        using var input = new FoundInput(plan => plan.Add([sandbox.PathOf("in.fa")]), new ReadOptions { Alphabet = Alphabet.Dna }, job);

        InputException fault = Assert.Throws<InputException>(() => new SourceScan(input, job) { SliceBytes = 50 }.Run(input.Sources, new Joiner(5)));

        Assert.Contains("line 62", fault.Message, StringComparison.Ordinal);
    }

    /// <summary>Puts the records of each document together again.</summary>
    private sealed class Joiner(int overlap) : IPieceScanner
    {
        public ConcurrentBag<(long Order, string Records)> Documents { get; } = [];

        public int Overlap => overlap;

        public void Scan(in Piece piece, ReadOnlySpan<byte> letters)
        {
            Assert.Equal(Math.Min(overlap, piece.Start + piece.Repeated), piece.Repeated);
            lock (piece.Document)
            {
                ((List<(Piece, string)>)(piece.Document.Findings ??= new List<(Piece, string)>())).Add((piece, Encoding.ASCII.GetString(letters)));
            }
        }

        public void Finish(ScannedDocument document) => Documents.Add((document.Order, string.Join(' ',
            ((List<(Piece Piece, string Letters)>)document.Findings!).OrderBy(kept => (kept.Piece.Record, kept.Piece.Start + kept.Piece.Repeated))
            .GroupBy(kept => kept.Piece.Record).Select(record => record.Aggregate("", Extended)))));

        private static string Extended(string record, (Piece Piece, string Letters) next)
        {
            Assert.Equal(record[(int)next.Piece.Start..], next.Letters[..next.Piece.Repeated]);
            return record + next.Letters[next.Piece.Repeated..];
        }
    }
}
