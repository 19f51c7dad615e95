namespace Succinct.Input.Packing;

/// <summary>Keeps bytes as they are.</summary>
internal class TextSink : ByteSink
{
    protected override void Encode(ReadOnlySpan<byte> sequence) => Write(sequence);
}
