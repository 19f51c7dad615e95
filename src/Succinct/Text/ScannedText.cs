namespace Succinct.Text;

/// <summary>DNA that was scanned as it was read. Only its segments are known, so it can name places but not spell them.</summary>
internal sealed class ScannedText(SegmentMap segments) : IText
{
    public SegmentMap Segments => segments;

    public long Length => segments.Length;

    public ReadOnlySpan<byte> Letters => "ACGT"u8;

    public long Bytes => segments.Bytes;

    public void CopyLetters(long start, Span<byte> letters) => throw NotKept();

    public int CompareStrands(long start, int length) => throw NotKept();

    public void Prefetch(long position) => throw NotKept();

    public void Dispose() => segments.Dispose();

    private static InvalidOperationException NotKept() => new("The letters were scanned but not kept.");
}
