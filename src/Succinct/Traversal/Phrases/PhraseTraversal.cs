using Succinct.Basics;
using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Traversal.Phrases;

/// <summary>Traverses a parsed index on all threads: the blocks for the strings with a trigger, and the dictionary for the others.</summary>
internal sealed class PhraseTraversal
{
    private readonly ParsedText _text;
    private readonly MiningTask _task;
    private readonly Selection _selection;
    private readonly Job _job;
    private readonly Action<int> _rowsDone;
    private readonly EdgeRuns?[] _runs;
    private readonly EdgeSorter _sorter;

    private PhraseTraversal(ParsedText text, long rows, MiningTask task, EdgeSorter sorter, Job job)
    {
        (_text, _task, _selection, _sorter, _job, _runs) = (text, task, new Selection(task), sorter, job, new EdgeRuns?[job.Threads]);
        _rowsDone = job.Meter(Phase.Mining, Math.Max(1, rows));
    }

    /// <summary>The kept edges of some halves of an index, in lexicographic order.</summary>
    public static IEnumerable<KeptEdge> Run(IPhraseIndex index, ParsedHalves halves, MiningTask task, Job job)
    {
        ParsedText text = index.Parse;
        using var sorter = new EdgeSorter(text, task);
        long rows = (halves.HasFlag(ParsedHalves.Dictionary) ? text.Dictionary.Text.Length : 0) + (halves.HasFlag(ParsedHalves.Blocks) ? text.Entries : 0);
        new PhraseTraversal(text, rows, task, sorter, job).Traverse(index, halves);
        foreach (KeptEdge kept in sorter.InOrder(job))
        {
            yield return kept;
        }
    }

    private void Traverse(IPhraseIndex index, ParsedHalves halves)
    {
        ParsedHalves first = index.StartsWithBlocks ? ParsedHalves.Blocks : ParsedHalves.Dictionary;
        foreach (ParsedHalves half in (ParsedHalves[])[halves & first, halves & ~first])
        {
            if (half == ParsedHalves.Blocks && _selection.MaxLength >= _text.Dictionary.Triggers.Length)
            {
                MineBlocks(index);
            }
            else if (half == ParsedHalves.Dictionary)
            {
                index.VisitDictionary(_job, MineDictionary);
            }
        }

        _job.ForEach(_runs.Length, worker => _runs[worker]?.Flush());
        _task.Announce(StringTotals.Sum(_runs.Select(runs => runs?.Totals ?? default)));
    }

    private EdgeRuns RunsOf(int worker) => _runs[worker] ??= new EdgeRuns(_text, _task, _sorter);

    private void MineBlocks(IPhraseIndex index)
    {
        const int RowsPerReport = 1 << 16;
        using var miners = new PerWorker<BlockMiner>(_job, worker => new BlockMiner(_text, _task, RunsOf(worker)));

        // The counters lie a cache line apart.
        int[] unreported = new int[16 * _job.Threads];
        index.VisitBlocks(_job, (block, worker) =>
        {
            miners[worker].Mine(block);
            if ((unreported[16 * worker] += block.Rows.Length) >= RowsPerReport)
            {
                _rowsDone(unreported[16 * worker]);
                unreported[16 * worker] = 0;
            }
        });
    }

    private void MineDictionary(ISuffixArray dictionary)
    {
        _rowsDone(0);
        var trie = new PrefixTrie(dictionary, _job.Threads, _task.DatabaseOfDocument.Length);
        using var phrases = new PhraseDocuments(_text, _task, _job);
        using var finder = new PhraseFinder(_text.Dictionary, phrases, _job);
        using var walks = new PerWorker<DictionaryWalk>(_job, worker => new DictionaryWalk(_text, dictionary, _task, phrases, finder, RunsOf(worker), trie.Depth));
        bool judgesTrie = Math.Min(_selection.Nodes.Shortest, _selection.Cut.Shortest) < trie.Depth;
        var subtrees = new (bool IsRuledOut, RangeTally? Tally)[trie.Subtrees.Count];
        _job.ForEach(subtrees.Length, (i, worker) =>
        {
            Prefix subtree = trie.Subtrees[i];
            subtrees[i].IsRuledOut = walks[worker].Run(subtree, _rowsDone);
            if (judgesTrie && (_selection.IsMinimal || !subtrees[i].IsRuledOut))
            {
                RangeTallies tallies = walks[worker].Judge.Tallies;
                tallies.Fill(subtrees[i].Tally = tallies.Rent(), subtree.FirstRow, subtree.EndRow);
            }
        });

        if (judgesTrie && subtrees.Length > 0)
        {
            JudgeTrie(trie, subtrees, walks[0]);
        }
    }

    /// <summary>Judges the strings above the threads' subtrees, from the tallies of those.</summary>
    private static void JudgeTrie(PrefixTrie trie, (bool IsRuledOut, RangeTally? Tally)[] subtrees, DictionaryWalk walk)
    {
        walk.Judge.Tallies.ForgetFrom(0);
        HashSet<Prefix> ruledOut = [], above = [];
        foreach ((Prefix subtree, (bool isRuledOut, RangeTally? tally)) in trie.Subtrees.Zip(subtrees))
        {
            if (tally is not null)
            {
                walk.Judge.Tallies.Append(tally, subtree.FirstRow, subtree.EndRow);
            }

            for (Prefix? prefix = subtree.Parent; prefix is not null; prefix = prefix.Parent)
            {
                above.Add(prefix);
                if (isRuledOut)
                {
                    ruledOut.Add(prefix);
                }
            }
        }

        foreach (Prefix prefix in above)
        {
            var node = new DictionaryNode
            {
                FirstRow = prefix.FirstRow,
                EndRow = prefix.EndRow,
                Lengths = new Lengths(prefix.Length, prefix.Length),
                Children = prefix.Children.Select(child => child.FirstRow).ToArray(),
                Row = walk.Rows.From(prefix.EndRow - 1, prefix.EndRow)[0],
                BranchesOnTheLeft = true,
                IsRuledOut = ruledOut.Contains(prefix),
            };
            walk.Judge.Judge(node, mayRemember: false);
        }
    }
}
