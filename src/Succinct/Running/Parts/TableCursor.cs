namespace Succinct.Running.Parts;

/// <summary>Reads the entries of a sampled part's table once, in order.</summary>
internal sealed class TableCursor(Table table)
{
    private readonly Table.Reader _reader = table.Open();
    private EntryCoder _coder = new(table.Header.HasRows);
    private TableEntry _current = new(-1, 0, 0, 0, 0);

    public ref readonly TableEntry Current => ref _current;

    public bool MoveNext()
    {
        _current = _reader.Fill(EntryCoder.MostBytes) ? _coder.Read(_reader.Buffer, ref _reader.Offset) : new TableEntry(long.MaxValue, 0, 0, 0, 0);
        return _current.Rank != long.MaxValue;
    }

    /// <summary>The frequency of a string that is no earlier than the last one asked for; zero where it has no entry.</summary>
    /// <returns>The frequency, and the greatest length up to which longer strings of that rank have the same frequency.</returns>
    public (int Frequency, int Longest) Seek(long rank, int length)
    {
        while (_current.Rank < rank || (_current.Rank == rank && _current.Longest < length))
        {
            MoveNext();
        }

        return _current.Rank > rank ? (0, int.MaxValue) : _current.Shortest > length ? (0, _current.Shortest - 1) : (_current.Frequency, _current.Longest);
    }
}
