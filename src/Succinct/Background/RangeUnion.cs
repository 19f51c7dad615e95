namespace Succinct.Background;

/// <summary>Gathers ranges of numbers, each with an exclusive end, in memory that follows their union and not their count.</summary>
internal sealed class RangeUnion
{
    private const int FewRanges = 1 << 12;

    private readonly List<(int Start, int End)> _ranges = [];

    public void Add(int start, int end)
    {
        if (_ranges is [.., var last] && start <= last.End && last.Start <= end)
        {
            _ranges[^1] = (Math.Min(start, last.Start), Math.Max(end, last.End));
            return;
        }

        // Reads cover the same ranges again and again, so the list is joined before it grows.
        if (_ranges.Count == _ranges.Capacity && _ranges.Count >= FewRanges)
        {
            _ranges.EnsureCapacity(2 * Joined().Count);
        }

        _ranges.Add((start, end));
    }

    /// <summary>The union as ascending ranges that do not touch, valid until the next call.</summary>
    public List<(int Start, int End)> Joined()
    {
        _ranges.Sort();
        int kept = 0;
        for (int i = 0; i < _ranges.Count; i++)
        {
            if (kept > 0 && _ranges[i].Start <= _ranges[kept - 1].End)
            {
                _ranges[kept - 1] = (_ranges[kept - 1].Start, Math.Max(_ranges[kept - 1].End, _ranges[i].End));
            }
            else
            {
                _ranges[kept++] = _ranges[i];
            }
        }

        _ranges.RemoveRange(kept, _ranges.Count - kept);
        return _ranges;
    }
}
