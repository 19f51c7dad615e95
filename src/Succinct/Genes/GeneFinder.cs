using System.Runtime.InteropServices;
using Succinct.Index;
using Succinct.Mining;
using Succinct.Text;

namespace Succinct.Genes;

/// <summary>Names the genes that one row after another shares letters with. It is not thread-safe.</summary>
/// <remarks>
/// Short seeds of the row are searched for at a stride that puts one wholly within any stretch that is long enough to count.
/// Each occurrence is then extended both ways, so nothing is missed and most of the row is never searched.
/// </remarks>
internal sealed class GeneFinder(GeneIndex genes) : IDisposable
{
    private const int SeedsAtOnce = 32;

    private readonly IOccurrenceReader? _occurrences = genes.Index?.OpenOccurrences();
    private readonly byte[][]?[] _seedsOfLength = new byte[genes.Alphabet.LeastShared + 1][][];
    private readonly int[] _offsets = new int[SeedsAtOnce];
    private readonly Locus[] _found = new Locus[SeedsAtOnce];
    private readonly List<Shared> _shared = [];

    // Where each match that reaches the latest seed ends in the stretch.
    private readonly List<int> _openEnds = [];
    private byte[] _row = [];

    public Gene[] Find(in Match match)
    {
        Span<byte> letters = RoomFor(match.Length);
        match.Text.CopyLetters(match.Locus.Position, letters);
        return Find(letters);
    }

    /// <summary>The genes that cover most come first, and one that adds nothing to those before it is left out.</summary>
    public Gene[] Find(ReadOnlySpan<byte> letters)
    {
        Span<byte> row = RoomFor(letters.Length);
        genes.Alphabet.Encode(letters, row);
        _shared.Clear();
        int least = Math.Min(genes.Alphabet.LeastShared, row.Length);
        for (int start = 0; start < row.Length && _occurrences is not null;)
        {
            int length = row[start..].IndexOf(GeneAlphabet.Break) is >= 0 and int next ? next : row.Length - start;
            FindShared(row.Slice(start, length), start, least);
            start += length + 1;
        }

        return _shared.Count == 0 ? [] : _shared.Count == 1 ? [genes.Genes[_shared[0].Gene]] : Choose(row);
    }

    public void Dispose() => _occurrences?.Dispose();

    private Span<byte> RoomFor(int length) => (_row = _row.Length >= length ? _row : new byte[length]).AsSpan(0, length);

    /// <summary>Notes what an unbroken stretch, which starts at some place in the row, shares with genes.</summary>
    private void FindShared(ReadOnlySpan<byte> stretch, int start, int least)
    {
        int seedLength = Math.Min(genes.SeedLength, least), stride = least - seedLength + 1;
        byte[][] seeds = _seedsOfLength[seedLength] ??= NewSeeds(seedLength);
        _openEnds.Clear();
        for (int offset = 0; offset + seedLength <= stretch.Length;)
        {
            int count = 0;
            for (; count < SeedsAtOnce && offset + seedLength <= stretch.Length; count++, offset += stride)
            {
                stretch.Slice(offset, seedLength).CopyTo(seeds[count]);
                _offsets[count] = offset;
            }

            genes.Index!.Find(seeds.AsSpan(0, count), _found.AsSpan(0, count));
            for (int seed = 0; seed < count; seed++)
            {
                // Locating costs most. It is spared where every occurrence continues a match that is known.
                if (_found[seed].Occurrences > MatchesReaching(_offsets[seed] + seedLength))
                {
                    _occurrences!.MoveTo(_found.AsSpan(seed, 1));
                    Extend(stretch, start, _offsets[seed], stride, least);
                }
            }
        }
    }

    private int MatchesReaching(int end)
    {
        int kept = 0;
        for (int i = 0; i < _openEnds.Count; i++)
        {
            _openEnds[kept] = _openEnds[i];
            kept += _openEnds[i] >= end ? 1 : 0;
        }

        CollectionsMarshal.SetCount(_openEnds, kept);
        return kept;
    }

    private static byte[][] NewSeeds(int length) => [.. Enumerable.Range(0, SeedsAtOnce).Select(_ => new byte[length])];

    private void Extend(ReadOnlySpan<byte> stretch, int start, int offset, int stride, int least)
    {
        byte[] text = genes.Codes;
        while (_occurrences!.Read(out ReadOnlySpan<long> positions, out ReadOnlySpan<int> documents))
        {
            for (int i = 0; i < positions.Length; i++)
            {
                int position = (int)positions[i], left = 0, most = Math.Min(stride, Math.Min(offset, position));
                while (left < most && stretch[offset - left - 1] == text[position - left - 1])
                {
                    left++;
                }

                // A match that reaches back by a whole stride was found from the seed before.
                if (left == stride)
                {
                    continue;
                }

                int right = stretch[offset..].CommonPrefixLength(text.AsSpan(position));
                _openEnds.Add(offset + right);
                if (left + right >= least)
                {
                    _shared.Add(new Shared(documents[i], start + offset - left, left + right));
                }
            }
        }
    }

    /// <summary>Ranks the genes that share something. It overwrites a byte for each letter of the row.</summary>
    private Gene[] Choose(Span<byte> uncovered)
    {
        _shared.Sort(static (first, second) => (first.Gene, first.Start).CompareTo((second.Gene, second.Start)));
        List<(int Covered, int First, int End)> candidates = [];
        for (int first = 0, end = 0; first < _shared.Count; first = end)
        {
            int covered = 0;
            for (int reached = 0; end < _shared.Count && _shared[end].Gene == _shared[first].Gene; end++)
            {
                covered += Math.Max(0, _shared[end].End - Math.Max(reached, _shared[end].Start));
                reached = Math.Max(reached, _shared[end].End);
            }

            candidates.Add((covered, first, end));
        }

        candidates.Sort(static (first, second) => (second.Covered, first.First).CompareTo((first.Covered, second.First)));
        uncovered.Fill(1);
        List<Gene> named = [];
        foreach ((_, int first, int end) in candidates)
        {
            bool addsLetters = false;
            for (int i = first; i < end; i++)
            {
                Span<byte> letters = uncovered.Slice(_shared[i].Start, _shared[i].Length);
                addsLetters |= letters.Contains((byte)1);
                letters.Clear();
            }

            if (addsLetters)
            {
                named.Add(genes.Genes[_shared[first].Gene]);
            }
        }

        return named.Count == 1 ? [named[0]] : [.. named.DistinctBy(gene => gene.Name)];
    }

    /// <summary>A stretch of the row that a gene holds.</summary>
    private readonly record struct Shared(int Gene, int Start, int Length)
    {
        public int End => Start + Length;
    }
}
