using System.Text;
using Succinct.Tests.Input;
using Succinct.Text;

namespace Succinct.Tests.Text;

public class CatalogTests : Scratch
{
    [Fact]
    public void APackedColumnGivesBackItsValues()
    {
        var random = new Random(1);
        for (int width = 0; width <= 59; width++)
        {
            long slope = random.Next(-3, 4) * (1L << random.Next(40));
            long[] values = [.. Enumerable.Range(0, random.Next(3) == 0 ? 128 * random.Next(4) : random.Next(700))
                .Select(i => (1L << 52) + (i * slope) + (i / 128 == 2 ? 0 : random.NextInt64(1L << width)))];
            using var column = new PackedColumn<long>(values.Length);
            Array.ForEach(values, column.Add);

            Assert.Equal(values, column.Values());
            Assert.Throws<ArgumentOutOfRangeException>(() => column[values.Length]);
        }
    }

    [Fact]
    public void NamesSurviveCodingAndSaving()
    {
        var random = new Random(2);
        string[] stems = ["", "ab", "run7:lane1:", "run7:lane2:é", new('x', 300)];
        string[] names = [.. Enumerable.Range(0, 3 * NameCoder.FirstNamesKeptWhole).Select(i => stems[(i / 50 + (random.Next(9) / 8)) % stems.Length] + random.Next(i))];
        string[] files = [.. names.Chunk(names.Length / 2).Select((some, i) => Write($"{i}.fa", string.Concat(some.Select(name => $">{name}\nACNGT\n"))))];
        using SequenceSet set = SequenceSet.Read(files);
        using SequenceIndex built = SequenceIndex.Build(set);
        built.Save(PathOf("saved.sidx"));
        using SequenceIndex opened = SequenceIndex.Open(PathOf("saved.sidx"));

        Assert.Equal(names, built.Records.Select(record => record.Name));
        Assert.Equal(built.Records, opened.Records);
        Assert.Equal(built.Documents, opened.Documents);
    }

    [Fact]
    public void AReadTakesFewBytesOfTheCatalogAndNoMoreThanPlanned()
    {
        const int Reads = 20_000;
        var random = new Random(3);
        var fasta = new StringBuilder();
        for (int read = 0; read < Reads; read++)
        {
            fasta.Append(">SRR1234567.").Append(read).Append('\n').Append('A', random.Next(20, 40)).Append(read % 50 == 0 ? "NC\n" : "\n");
        }

        using Corpus corpus = Read(Write("reads.fa", fasta.ToString()));
        long planned = Catalog.BytesFor(new TextShape(Reads, Reads, corpus.Catalog.Names.PoolBytes, corpus.Text.Segments.ForwardCount, 0, default));

        Assert.InRange(corpus.Catalog.Bytes, 1, planned);
        Assert.InRange(planned, 1, 12 * Reads);
    }
}
