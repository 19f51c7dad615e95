using System.IO.Hashing;
using System.Runtime.InteropServices;
using Succinct.Bits;

namespace Succinct.Background;

/// <summary>What streaming some negatives found. The counts of several parts add up.</summary>
/// <param name="Documents">The documents that were read.</param>
/// <param name="Records">Their records.</param>
/// <param name="Letters">Their bases or residues.</param>
/// <param name="Warnings">What may be a mistake in them.</param>
/// <param name="Steps">The steps of a <see cref="WindowCounter"/> that are not zero, by ascending window.</param>
internal sealed record PartCounts(long Documents, long Records, long Letters, string[] Warnings, (int Window, int Step)[] Steps)
{
    private const int ChecksumBytes = sizeof(ulong);

    private static ReadOnlySpan<byte> Signature => "succinct counts 1\n"u8;

    /// <summary>Takes a counter's steps, and leaves them zero.</summary>
    public static (int Window, int Step)[] TakeSteps(NativeBuffer<int> steps)
    {
        List<(int, int)> taken = [];
        Span<int> all = steps.Slice(0, (int)steps.Length);
        for (int at = 0; all[at..].IndexOfAnyExcept(0) is >= 0 and int gap; all[at] = 0)
        {
            at += gap;
            taken.Add((at, all[at]));
        }

        return [.. taken];
    }

    /// <returns>Null where the bytes are damaged, or of another version.</returns>
    public static PartCounts? Decode(byte[] bytes)
    {
        if (bytes.Length < Signature.Length + ChecksumBytes || !bytes.StartsWith(Signature)
            || XxHash3.HashToUInt64(bytes.AsSpan(..^ChecksumBytes)) != MemoryMarshal.Read<ulong>(bytes.AsSpan(^ChecksumBytes)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes) { Position = Signature.Length });
        (long documents, long records, long letters, int window) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), 0);
        string[] warnings = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
        var steps = new (int, int)[reader.ReadInt32()];
        for (int i = 0; i < steps.Length; i++)
        {
            window += reader.Read7BitEncodedInt();
            int folded = reader.Read7BitEncodedInt();
            steps[i] = (window, (folded >>> 1) ^ -(folded & 1));
        }

        return new PartCounts(documents, records, letters, warnings, steps);
    }

    /// <summary>A step is the gap since the last one, and its value with the sign in the lowest bit, both at seven bits a byte.</summary>
    public byte[] Encode()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Signature);
        writer.Write(Documents);
        writer.Write(Records);
        writer.Write(Letters);
        writer.Write(Warnings.Length);
        Array.ForEach(Warnings, writer.Write);
        writer.Write(Steps.Length);
        for (int i = 0; i < Steps.Length; i++)
        {
            writer.Write7BitEncodedInt(Steps[i].Window - (i == 0 ? 0 : Steps[i - 1].Window));
            writer.Write7BitEncodedInt((Steps[i].Step << 1) ^ (Steps[i].Step >> 31));
        }

        writer.Write(XxHash3.HashToUInt64(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }
}
