using System.Diagnostics;
using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Turns a node of a block's tree, and some letters before the trigger, into a found edge. It is not thread-safe.</summary>
internal sealed unsafe class BlockFindings(BlockTree tree, LeftPath path, EdgeRuns runs)
{
    /// <summary>The rows that the tree was built on.</summary>
    public BlockRow* Rows { get; set; }

    /// <param name="selection">What keeps them.</param>
    /// <param name="node">The node whose rows hold the strings.</param>
    /// <param name="step">The step of the path, which tells which of those rows still count.</param>
    /// <param name="letter">The letter that the rows must have at the end of that step, or <see cref="LeftPath.NoLetter"/> for any.</param>
    /// <param name="lettersBefore">The strings' letters before the trigger.</param>
    /// <param name="lengths">Their lengths.</param>
    /// <param name="counts">Their counts, which pass.</param>
    public void Keep(Selection selection, int node, int step, int letter, int lettersBefore, Lengths lengths, in Counts counts)
    {
        (int row, int endRow) = (tree.Nodes[node].FirstRow, tree.Nodes[node].EndRow);
        while (!path.Holds(row, step, letter))
        {
            row++;
            Debug.Assert(row < endRow);
        }

        ParsePlace place = path.PlaceBefore(row, Rows[row].Entry, lettersBefore);
        if (!runs.Wants(place, lengths, counts))
        {
            return;
        }

        for (DocumentCounts? documents = runs.DocumentsFor(selection); documents is not null && row < endRow; row++)
        {
            if (path.Holds(row, step, letter) && tree.Links[row].Database >= 0)
            {
                documents.Add(Rows[row].Document);
            }
        }

        runs.Add(selection, place, lengths, counts);
    }
}
