using Succinct.Index;

namespace Succinct.Traversal;

/// <summary>The tests of <see cref="LeftExtensions"/> for characters and words. Not thread-safe.</summary>
/// <remarks>
/// A tally for each of a million words would take too much memory. So the extensions that occur often enough are taken one
/// at a time, and their own rows are decoded.
/// </remarks>
internal sealed class SymbolExtensions(RowTask task, IRowReader reader) : IDisposable
{
    /// <summary>A few rows often reach all documents, so the first block is small.</summary>
    private const int FirstBlockRows = 64;

    private readonly LeftSymbols _extensions = new(task.Index);
    private readonly DocumentSet _seen = new(task.DatabaseOfDocument.Length);
    private readonly List<int> _members = [];
    private readonly int[] _frequencies = new int[task.Databases];
    private RowBlock? _block;

    public bool IsUniform(long firstRow, long endRow)
    {
        _extensions.MoveTo(firstRow, endRow, least: endRow - firstRow);
        return _extensions.Next(out _, out _);
    }

    public bool AnyKeepsAll(long firstRow, long endRow, int total) => Any(firstRow, endRow, total, enough: total, test: null);

    public bool AnyPasses(long firstRow, long endRow) => Any(firstRow, endRow, task.Test.MinimumTotal, enough: task.DatabaseOfDocument.Length, task.Test);

    public void Dispose() => _block?.Dispose();

    private bool Any(long firstRow, long endRow, int least, int enough, IFrequencyTest? test)
    {
        _extensions.MoveTo(firstRow, endRow, least);
        while (_extensions.Next(out long first, out long end))
        {
            if (CountDocuments(first, end, enough) >= least && (test?.Passes(_frequencies) ?? true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Counts the documents of some rows, until there are enough, and leaves their frequencies in the field.</summary>
    private int CountDocuments(long row, long endRow, int enough)
    {
        foreach (int document in _members)
        {
            _frequencies[task.DatabaseOfDocument[document]] = 0;
        }

        _seen.Clear();
        _members.Clear();
        _block ??= new RowBlock(task.Options.Buffers.BlockRows);
        for (int rows = FirstBlockRows; row < endRow && _members.Count < enough; row += _block.Count, rows = 2 * _block.Count)
        {
            _block.MoveTo(row, (int)Math.Min(Math.Min(rows, _block.Capacity), endRow - row));
            reader.ReadPositions(_block);
            _block.FindDocuments(task.Index.Text.Segments);
            foreach (int document in _block.DocumentSpan)
            {
                if (task.DatabaseOfDocument[document] is >= 0 and int database && _seen.Add(document))
                {
                    _members.Add(document);
                    _frequencies[database]++;
                }
            }
        }

        return _members.Count;
    }
}
