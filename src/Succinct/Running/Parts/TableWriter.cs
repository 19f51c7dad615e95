namespace Succinct.Running.Parts;

/// <summary>Writes a sampled part's table. Entries that continue each other are joined, so its bytes do not depend on threads or rates.</summary>
internal sealed class TableWriter(Stream stream, TableHeader header)
{
    public const int Version = 1;

    private readonly TableOutput _output = new(stream, header);
    private EntryCoder _coder = new(header.HasRows);
    private TableEntry? _pending;

    public void Add(in TableEntry entry)
    {
        if (_pending is { } pending && pending.IsContinuedBy(entry))
        {
            _pending = pending with { Longest = entry.Longest };
        }
        else
        {
            WritePending();
            _pending = entry;
        }
    }

    public void Finish()
    {
        WritePending();
        _output.Finish();
    }

    private void WritePending()
    {
        if (_pending is { } pending)
        {
            _coder.Write(pending, _output.Buffer, ref _output.Reserve(EntryCoder.MostBytes));
        }
    }
}
