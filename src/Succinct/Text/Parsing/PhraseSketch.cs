namespace Succinct.Text.Parsing;

/// <summary>Estimates the size of a dictionary that does not fit, so that a refusal can name a limit that would do.</summary>
/// <remarks>
/// It keeps the hashes of one short phrase in 64, and of every long one. The estimates are three standard errors high.
/// Many threads may add at once.
/// </remarks>
internal sealed class PhraseSketch
{
    private const int Thinning = 64;
    private const int LongPhrase = 4096;

    private readonly Lock _gate = new();
    private readonly HashSet<uint> _seen = [];
    private long _phrases;
    private long _slots;

    public long Phrases => WithMargin(_phrases);

    public long DictionarySlots => WithMargin(_slots);

    public void Add(ReadOnlySpan<PackedPhrase> phrases, ReadOnlySpan<uint> hashes)
    {
        lock (_gate)
        {
            for (int i = 0; i < phrases.Length; i++)
            {
                int standsFor = phrases[i].Length >= LongPhrase ? 1 : Thinning;
                if (hashes[i] % standsFor == 0 && _seen.Add(hashes[i]))
                {
                    _phrases += standsFor;
                    _slots += standsFor * (phrases[i].Length + 1L);
                }
            }
        }
    }

    private long WithMargin(long estimate) => (long)(estimate * (1 + (3 * Math.Sqrt(2.0 / Math.Max(1, _seen.Count)))));
}
