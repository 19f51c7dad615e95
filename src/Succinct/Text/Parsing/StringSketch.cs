namespace Succinct.Text.Parsing;

/// <summary>Estimates the size of a table that does not fit, so that a refusal can name a limit that would do.</summary>
/// <remarks>
/// It keeps the hashes of one short string in 64, and of every long one. The estimates are three standard errors high.
/// Many threads may add at once.
/// </remarks>
internal sealed class StringSketch
{
    private const int Thinning = 64;
    private const int LongString = 4096;

    private readonly Lock _gate = new();
    private readonly HashSet<uint> _seen = [];
    private long _strings;
    private long _slots;

    public long Strings => WithMargin(_strings);

    public long Slots => WithMargin(_slots);

    public void Add(ReadOnlySpan<PackedString> strings, ReadOnlySpan<uint> hashes)
    {
        lock (_gate)
        {
            for (int i = 0; i < strings.Length; i++)
            {
                int standsFor = strings[i].Length >= LongString ? 1 : Thinning;
                if (hashes[i] % standsFor == 0 && _seen.Add(hashes[i]))
                {
                    _strings += standsFor;
                    _slots += standsFor * (strings[i].Length + 1L);
                }
            }
        }
    }

    private long WithMargin(long estimate) => (long)(estimate * (1 + (3 * Math.Sqrt(2.0 / Math.Max(1, _seen.Count)))));
}
