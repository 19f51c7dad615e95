using System.CommandLine;
using System.Globalization;
using System.Text;
using Succinct.Cli.Options;

namespace Succinct.Cli.Commands;

internal sealed class ExtractCommand : IndexReaderCommand
{
    private const int LineLetters = 60;
    private const int ChunkLetters = LineLetters << 10;

    private readonly Argument<string[]> _regions = new("RECORD[:START-END]")
    {
        Description = "Records, or parts of them. Positions count from 1 and include both ends",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _document = Flag.Text("--document", "NAME", "The document to look in, if several have a record of that name");
    private readonly OutputFlags _output = new();

    public ExtractCommand()
        : base("extract", "Print sequence from a saved index as FASTA.")
    {
        Add(_regions);
        Add(_document);
        _output.AddTo(this);
    }

    public override IReadOnlyList<string> Examples => ["extract cohort.sidx contig_7:1001-2000 --document sample12"];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] names = Flag.Operands(parsed, _regions);
        string? document = parsed.GetValue(_document);
        using OutputFile? file = _output.Open(parsed, [IndexPath(parsed)], terminal);
        using SequenceIndex index = SequenceIndex.Open(IndexPath(parsed));
        HashSet<string> wanted = [.. names, .. names.Select(name => Split(name).Name)];
        ILookup<string, int> records = index.Records.Index()
            .Where(record => wanted.Contains(record.Item.Name) && (document is null || index.Documents[record.Item.Document].Name == document))
            .ToLookup(record => record.Item.Name, record => record.Index);
        string place = document is null ? IndexPath(parsed) : $"document {document} of {IndexPath(parsed)}";
        Region[] regions = [.. names.Select(name => Resolve(name, records, index, place, terminal))];

        var output = new BufferedStream(file?.Stream ?? terminal.Output, 1 << 16);
        foreach ((string name, int record, long start, long end) in regions)
        {
            output.Write(Encoding.UTF8.GetBytes($">{name}\n"));
            IEnumerable<byte[]> chunks = Chunks(index, record, start, end, terminal.Cancellation);
            if (index.Alphabet is Alphabet.Characters or Alphabet.Words)
            {
                // Wrapping would cut characters and words in two.
                WriteLine(chunks.Where(chunk => chunk.Length > 0), index.Alphabet == Alphabet.Words ? " "u8 : [], output);
                continue;
            }

            foreach (byte[] line in chunks.SelectMany(chunk => chunk.Chunk(LineLetters)))
            {
                output.Write(line);
                output.WriteByte((byte)'\n');
            }
        }

        output.Flush();
        file?.Commit();
    }

    private static IEnumerable<byte[]> Chunks(SequenceIndex index, int record, long start, long end, CancellationToken cancellation)
    {
        for (long done = start; done < end; done += ChunkLetters)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return index.Extract(record, done, (int)Math.Min(ChunkLetters, end - done));
        }
    }

    private static void WriteLine(IEnumerable<byte[]> chunks, ReadOnlySpan<byte> between, Stream output)
    {
        foreach ((int number, byte[] chunk) in chunks.Index())
        {
            output.Write(number > 0 ? between : []);
            output.Write(chunk);
        }

        output.WriteByte((byte)'\n');
    }

    /// <summary>A whole argument that names a record is never split, since names may hold colons.</summary>
    private static Region Resolve(string text, ILookup<string, int> records, SequenceIndex index, string place, Terminal terminal)
    {
        (string name, string range) = records.Contains(text) ? (text, "") : Split(text);
        int record = records[name].ToArray() switch
        {
            [int only] => only,
            [] => throw new InputException($"There is no record '{name}' in {place}. {Suggest(name, index)}; 'succinct info --records' lists them."),
            var many => throw new UsageException($"{many.Length} records in {place} are named '{name}'. Choose with --document among: "
                + string.Join(", ", many.Take(5).Select(other => index.Documents[index.Records[other].Document].Name))
                + (many.Length > 5 ? " and more." : ".")),
        };
        long length = index.Records[record].Length;
        if (range == "")
        {
            return new Region(text, record, 0, length);
        }

        string[] ends = range.Split('-', 2);
        long first = ends[0] == "" ? 1 : Coordinate(ends[0]), last = ends is [_, not ""] ? Coordinate(ends[1]) : length;
        if (first < 1 || first > last || first > length)
        {
            throw new UsageException($"'{text}' is not a range within {name}, which has {length} letters. Write START-END, counting from 1.");
        }

        if (last > length)
        {
            terminal.Warn($"{name} ends at {length}, so {text} is cut there.");
        }

        return new Region(text, record, first - 1, Math.Min(last, length));
    }

    /// <summary>As in samtools, braces may set off a name that holds colons.</summary>
    private static (string Name, string Range) Split(string text)
    {
        int brace = text.StartsWith('{') ? text.LastIndexOf('}') : -1, colon = text.LastIndexOf(':');
        return brace > 0 && text[(brace + 1)..] is "" or [':', ..] ? (text[1..brace], text[Math.Min(brace + 2, text.Length)..])
            : colon < 0 ? (text, "")
            : (text[..colon], text[(colon + 1)..]);
    }

    private static string Suggest(string name, SequenceIndex index) =>
        index.Records.Select(record => record.Name).Where(other => other != name && other.Contains(name, StringComparison.Ordinal))
            .Take(2).ToArray() is [string only]
            ? $"It may be '{only}'"
            : "A record is named by its header's first word";

    private static long Coordinate(string text) => long.TryParse(text, NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out long value) ? value : 0;

    private sealed record Region(string Name, int Record, long Start, long End);
}
