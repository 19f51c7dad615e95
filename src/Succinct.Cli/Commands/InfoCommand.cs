using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;

namespace Succinct.Cli.Commands;

internal sealed class InfoCommand : IndexReaderCommand
{
    private readonly Option<bool> _verify = Flag.Switch("--verify", "Check every checksum");
    private readonly Option<bool> _records = Flag.Switch("--records", "Also list every record with its length and document");

    public InfoCommand()
        : base("info", "Describe a saved index: its databases, documents and sizes.")
    {
        Add(_verify);
        Add(_records);
    }

    public override IReadOnlyList<string> Examples => ["info staph.sidx --verify"];

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        using SequenceIndex index = SequenceIndex.Open(IndexPath(parsed));
        if (parsed.GetValue(_verify))
        {
            index.Verify(cancellationToken: terminal.Cancellation);
        }

        using var writer = new StreamWriter(terminal.Output, leaveOpen: true) { NewLine = "\n" };
        void Row(params object[] cells) => writer.WriteLine(string.Join('\t', cells.Select(cell => cell is string text ? TableText.Escape(text) : cell)));
        string BitsPerSymbol(long bytes) => $"{8.0 * bytes / Math.Max(1, index.Symbols):F2}";

        Row("alphabet", index.Alphabet.ToString().ToLowerInvariant());
        Row("strand", index.Strand.ToString().ToLowerInvariant());
        Row("symbols", index.Symbols);
        Row("sample_rate", index.SampleRate);
        Row("documents", index.Documents.Count);
        Row("records", index.Records.Count);
        Row("checksums", parsed.GetValue(_verify) ? "verified" : "not verified");
        if (index.Form == IndexForm.Parsed)
        {
            Row("index_form", "parsed");
        }

        foreach ((string name, long bytes) in index.Components.Append(new IndexComponent("whole file", Length(IndexPath(parsed)))))
        {
            Row("component", name, $"{bytes} bytes", $"{BitsPerSymbol(bytes)} bits per symbol");
        }

        foreach (Database database in index.Databases)
        {
            Row("database", database.Name, database.Documents);
        }

        foreach (DocumentInfo document in index.Documents)
        {
            Row("document", document.Name, document.Database < 0 ? "" : index.Databases[document.Database].Name);
        }

        foreach (RecordInfo record in parsed.GetValue(_records) ? index.Records : [])
        {
            Row("record", record.Name, record.Length, index.Documents[record.Document].Name);
        }
    }

    private static long Length(string path)
    {
        using FileStream file = File.OpenRead(path);
        return file.Length;
    }
}
