using System.Diagnostics;
using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Turns a node of a block's tree, and some letters before the trigger, into a found edge. It is not thread-safe.</summary>
internal sealed unsafe class BlockFindings(BlockTree tree, LeftPath path, EdgeRuns runs)
{
    private int _firstRow;
    private int _endRow;
    private int _step;
    private int _letter;
    private DocumentCounts? _documents;

    /// <summary>The rows that the tree was built on.</summary>
    public BlockRow* Rows { get; set; }

    /// <summary>Chooses the rows that hold the next strings.</summary>
    /// <param name="node">The node that has those rows.</param>
    /// <param name="step">The step of the path, which tells which of its rows still count.</param>
    /// <param name="letter">The letter that the rows must have at the end of that step, or <see cref="LeftPath.NoLetter"/> for any.</param>
    public void MoveTo(int node, int step, int letter)
    {
        (_firstRow, _endRow, _step, _letter, _documents) = (tree.Nodes[node].FirstRow, tree.Nodes[node].EndRow, step, letter, null);
        while (!path.Holds(_firstRow, step, letter))
        {
            _firstRow++;
            Debug.Assert(_firstRow < _endRow);
        }
    }

    /// <param name="lettersBefore">The strings' letters before the trigger.</param>
    /// <param name="lengths">Their lengths.</param>
    /// <param name="counts">Their counts, which pass.</param>
    public void Keep(int lettersBefore, Lengths lengths, in Counts counts)
    {
        ParsePlace place = path.PlaceBefore(_firstRow, Rows[_firstRow].Entry, lettersBefore);
        Spot spot = runs.SpotAt(place);
        if (runs.Wants(spot, lengths, counts) && !(runs.HasSinkFor(lengths) && runs.GoesToSink(spot, lengths, counts, Documents().Holders)))
        {
            runs.Add(place, lengths, counts, runs.CarriesDocuments ? Documents().Pack() : []);
        }
    }

    /// <summary>The strings of the same rows share their documents, so those are gathered once.</summary>
    private DocumentCounts Documents()
    {
        if (_documents is null)
        {
            _documents = runs.EmptyDocuments();
            for (int row = _firstRow; row < _endRow; row++)
            {
                if (path.Holds(row, _step, _letter) && tree.Links[row].Database >= 0)
                {
                    _documents.Add(Rows[row].Document);
                }
            }
        }

        return _documents;
    }
}
