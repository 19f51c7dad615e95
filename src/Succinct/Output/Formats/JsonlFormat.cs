using Succinct.Traversal;

namespace Succinct.Output;

/// <summary>A JSON object on each line. It is written directly, since a pattern may be too long to hold and need not be UTF-8.</summary>
internal sealed class JsonlFormat() : ResultFormat(OutputFormat.Jsonl, RowParts.None)
{
    public override double SizeOf(StringTotals patterns, LineSizes sizes) =>
        patterns.Letters + (patterns.Strings * (sizes.Figures + sizes.Keys + sizes.Id + 52));

    public override long Write<TRow>(ResultTable<TRow> table, Stream stream)
    {
        var output = new OutputBuffer(stream);
        var cell = new CellWriter(output, TextField.Json, TextField.Json, TextField.Json, isJson: true);
        Field<TRow>[] fields = [.. table.Fields];
        bool IsFrequency(int i) => i >= 0 && i < fields.Length && fields[i].Role == FieldRole.Frequency;
        string Before(int i) => (IsFrequency(i - 1), IsFrequency(i)) switch
        {
            (false, true) => ",\"frequencies\":{\"",
            (true, false) => "},\"",
            _ => ",\"",
        };
        byte[][] keys = [.. fields.Select((field, i) => TextField.Json.Between(Before(i), field.Name, "\":"))];
        long count = table.ForEach((row, number) =>
        {
            output.Write("{\"id\":\""u8);
            output.WriteId(table.Kind.IdLetter, number);
            output.Write('"');
            for (int i = 0; i < fields.Length; i++)
            {
                output.Write(keys[i]);
                fields[i].Write(row, cell);
            }

            output.Write(IsFrequency(fields.Length - 1) ? "}}\n"u8 : "}\n"u8);
        });
        output.Flush();
        return count;
    }
}
