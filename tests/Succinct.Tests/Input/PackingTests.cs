using System.Text;
using System.Text.RegularExpressions;
using Succinct.Input.Packing;
using Succinct.Input.Reading;
using Succinct.Text;

namespace Succinct.Tests.Input;

public sealed class PackingTests
{
    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void VectorAndScalarPathsMatchTheDefinition(bool isDna, bool vectorized)
    {
        var random = new Random(3);
        string common = isDna ? "ACGT" : "ACDEFGHIKLMNPQRSTVWYZ";
        string[] records = [.. Enumerable.Range(0, 400).Select(_ => string.Concat(Enumerable.Range(0, random.Next(150))
            .Select(_ => random.Next(25) == 0 ? random.GetString("acgtuUNnxXRQ@[`{-* 14\t", 1) : random.GetString(common, 1))))];

        using RecordSink sink = isDna ? new DnaSink { Vectorized = vectorized } : new ProteinSink { Vectorized = vectorized };
        sink.BeginFile("test");
        foreach (string record in records)
        {
            int cut = random.Next(record.Length + 1);
            sink.BeginRecord("r"u8, 1);
            sink.Append(Encoding.ASCII.GetBytes(record[..cut]));
            sink.Append(Encoding.ASCII.GetBytes(record[cut..]));
        }

        StagedFile file = sink.EndFile();
        using var parts = new CorpusAssembler([new StagedSource(null, 0, [file])], bothStrands: false);
        using Corpus corpus = parts.ToCorpus(isDna ? Alphabet.Dna : Alphabet.Protein, [], new ReadReport(0, 0, false, [], []));

        Match[] stretches = [.. records.SelectMany(record => Regex.Matches(Regex.Replace(record, @"[\s\d]", ""), isDna ? "(?i)[ACGTU]+" : "(?i)[A-WYZ]+"))];
        Assert.Equal(
            stretches.Select(stretch => $"r/r@{stretch.Index}:{stretch.Value.ToUpperInvariant().Replace('U', isDna ? 'T' : 'U')}"),
            Scratch.Segments(corpus));
        Assert.Equal(stretches.Sum(stretch => stretch.Value.Count(char.IsLower)), file.LowerCase);
        Assert.Equal(isDna ? stretches.Sum(stretch => stretch.Value.Count(letter => letter is 'u' or 'U')) : 0, file.Uracils);
    }

    [Theory]
    [InlineData("ACGT", 0)]
    [InlineData("ACDEFGHIKLMNPQRSTVWY", 1)]
    [InlineData("ab ", 2)]
    public void InputLargerThanTheQueuesChunksSurvives(string letters, int alphabet)
    {
        var random = new Random(4);
        string[] documents = [random.GetString(letters, 1_200_000), "", .. Enumerable.Range(0, 25_000).Select(_ => random.GetString(letters, 5))];
        using Corpus corpus = CorpusReader.FromStrings([("all", documents)], (Alphabet)alphabet, Strand.Forward);
        Assert.Equal(documents.Length, corpus.Databases[0].Documents);
        Assert.Equal(documents.Index().Where(entry => entry.Item != "").Select(entry => $"{entry.Index + 1}/{entry.Index + 1}@0:{entry.Item}"), Scratch.Segments(corpus));
    }
}
