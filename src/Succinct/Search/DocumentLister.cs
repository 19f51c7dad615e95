using Succinct.Index.Sampled;

namespace Succinct.Search;

/// <summary>Lists the documents of a range of rows, each once. One thread's tool.</summary>
internal sealed class DocumentLister(SampledIndex index, int documents) : IDisposable
{
    private readonly RowScanner _rows = new(index);
    private readonly bool[] _holds = new bool[documents];
    private readonly List<int> _listed = [];

    /// <summary>The documents, valid until the next call. It stops early on reaching a number that is known to be all.</summary>
    public IReadOnlyList<int> List(long firstRow, long endRow, int all = int.MaxValue)
    {
        _listed.ForEach(document => _holds[document] = false);
        _listed.Clear();
        while (firstRow < endRow && _listed.Count < all)
        {
            ReadOnlySpan<long> positions = _rows.Positions(firstRow, endRow);
            firstRow += positions.Length;
            foreach (long position in positions)
            {
                int document = index.Text.Segments.DocumentAt(position);
                if (!_holds[document])
                {
                    _holds[document] = true;
                    _listed.Add(document);
                }
            }
        }

        return _listed;
    }

    /// <summary>Whether a document is in the latest list.</summary>
    public bool Holds(int document) => _holds[document];

    public void Dispose() => _rows.Dispose();
}
