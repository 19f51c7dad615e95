using System.Numerics;
using System.Runtime.CompilerServices;
using Succinct.Algebra;
using Succinct.Bits;

namespace Succinct.Gwas;

/// <summary>Some sets of samples, each as the places after which membership changes. It is not thread-safe.</summary>
/// <remarks>
/// But for a constant, which the intercept absorbs, a set's 0/1 vector x is a sum of steps with alternating signs. So xxᵀ is a signed
/// sum over pairs of run ends in a table of differences, and xᵀPx is the same sum in the prefix sums of P. The pairs of a whole
/// batch are visited row by row, so that each row of the matrix comes into the cache once.
/// </remarks>
internal sealed class RunBatch
{
    private readonly int _samples;
    private readonly ulong[] _members;
    private readonly ushort[] _ends;
    private readonly (int Set, int End)[] _byRow;
    private readonly int[] _rowStarts;
    private readonly List<(int Test, int Sign)> _sets = [];
    private readonly List<int> _starts = [0];

    public RunBatch(int samples)
    {
        (_samples, _members, _rowStarts) = (samples, new ulong[(samples / 64) + 1], new int[samples + 1]);
        (_ends, _byRow) = (new ushort[CapacityFor(samples)], new (int, int)[CapacityFor(samples)]);
    }

    /// <summary>Whether the next set might not fit.</summary>
    public bool IsFull => _starts[^1] + _samples > _ends.Length;

    /// <summary>An end, its entry by row, and its share of the lists of sets.</summary>
    public static long BytesFor(int samples) => 14L * CapacityFor(samples);

    /// <param name="test">The set's number.</param>
    /// <param name="places">The places of its members, or of all the others.</param>
    /// <param name="areOthers">Which of the two.</param>
    [MethodImpl(Kernel.Loop)]
    public void Add(int test, ReadOnlySpan<int> places, bool areOthers)
    {
        ulong[] members = _members;
        foreach (int place in places)
        {
            members[place >> 6] |= 1UL << place;
        }

        _sets.Add((test, ((members[0] & 1) != 0) != areOthers ? 1 : -1));
        int count = _starts[^1];
        for (int word = 0; word < members.Length; members[word++] = 0)
        {
            ulong following = (members[word] >> 1) | (word + 1 < members.Length ? members[word + 1] << 63 : 0);
            for (ulong changes = members[word] ^ following; changes != 0; changes &= changes - 1)
            {
                _ends[count++] = (ushort)((word << 6) + BitOperations.TrailingZeroCount(changes));
            }
        }

        _starts.Add(_ends[count - 1] == _samples - 1 ? count - 1 : count);
    }

    /// <summary>Adds each set's xxᵀ to a table, whose prefix sums are then the total. Whole numbers add up alike in any order.</summary>
    [MethodImpl(Kernel.Loop)]
    public void AddProducts(SymmetricMatrix differences, Lock[] rowLocks)
    {
        SortByRow();
        for (int row = 0; row < _samples - 1; row++)
        {
            Span<double> entries = differences.Row(row + 1)[1..];
            lock (rowLocks[row])
            {
                foreach ((int set, int end) in _byRow.AsSpan(_rowStarts[row].._rowStarts[row + 1]))
                {
                    ReadOnlySpan<ushort> ends = _ends.AsSpan(_starts[set]..(end + 1));
                    int i = ends.Length - 1;
                    for (; i > 0; i -= 2)
                    {
                        entries[ends[i]]++;
                        entries[ends[i - 1]]--;
                    }

                    entries[ends[0]] += i + 1;
                }
            }
        }
    }

    /// <summary>Gives each test xᵀr and xᵀPx, where r and each row of P sum to zero.</summary>
    /// <param name="residuals">The prefix sums of r.</param>
    /// <param name="projection">Those of P.</param>
    /// <param name="sums">Gets the two sums at each test's number.</param>
    [MethodImpl(Kernel.Loop)]
    public void Multiply(double[] residuals, SymmetricMatrix projection, (double Score, double Information)[] sums)
    {
        SortByRow();
        var own = new (double Score, double Information)[_sets.Count];
        for (int row = 0; row < _samples - 1; row++)
        {
            ReadOnlySpan<double> entries = projection.Row(row);
            foreach ((int set, int end) in _byRow.AsSpan(_rowStarts[row].._rowStarts[row + 1]))
            {
                ReadOnlySpan<ushort> earlier = _ends.AsSpan(_starts[set]..end);
                (double sum, int i) = (0, earlier.Length - 1);
                for (; i > 0; i -= 2)
                {
                    sum += entries[earlier[i - 1]] - entries[earlier[i]];
                }

                own[set].Information += entries[row] + (2 * (i == 0 ? sum - entries[earlier[0]] : sum));
                own[set].Score += i == 0 ? -residuals[row] : residuals[row];
            }
        }

        for (int set = 0; set < own.Length; set++)
        {
            sums[_sets[set].Test] = (_sets[set].Sign * own[set].Score, own[set].Information);
        }
    }

    public void Clear()
    {
        _sets.Clear();
        _starts.RemoveRange(1, _starts.Count - 1);
    }

    /// <summary>A batch should look up each cache line of the matrix several times, and still fit in the outer cache itself.</summary>
    private static int CapacityFor(int samples) => (int)Math.Clamp((long)samples * samples / 16, 1 << 16, 1 << 20);

    [MethodImpl(Kernel.Loop)]
    private void SortByRow()
    {
        Array.Clear(_rowStarts);
        foreach (ushort row in _ends.AsSpan(0, _starts[^1]))
        {
            _rowStarts[row]++;
        }

        for (int row = 1; row <= _samples; row++)
        {
            _rowStarts[row] += _rowStarts[row - 1];
        }

        for (int set = _sets.Count - 1, end = _starts[^1] - 1; set >= 0; set--)
        {
            for (int start = _starts[set]; end >= start; end--)
            {
                _byRow[--_rowStarts[_ends[end]]] = (set, end);
            }
        }
    }
}
