using System.Buffers.Binary;
using System.IO.Hashing;
using Succinct.Mining.Rules;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Running.Parts;

/// <summary>A partition as bytes, with the arguments that it was made for. It is a cache: any other version is made anew.</summary>
internal static class PartitionFile
{
    private static ReadOnlySpan<byte> Signature => "SUCCPLAN\u0001\0\0\0"u8;

    private static ReadOnlySpan<byte> ParsedSignature => "SUCCPLAN\u0002\0\0\0"u8;

    public static byte[] Encode(ParsedPartition partition)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(ParsedSignature);
        writer.Write(partition.Limit);
        writer.Write(partition.Triggers.Length);
        writer.Write(partition.Triggers.Spacing);
        return WithChecksum(bytes, writer);
    }

    public static byte[] Encode(string arguments, Partition partition)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Numbers(params long[] numbers) => Array.ForEach(numbers, writer.Write7BitEncodedInt64);
        void Input(TextKind kind, ReadingCost cost) =>
            Numbers((int)kind.Alphabet, kind.Letters, kind.Strands, cost.Files, cost.BookkeepingBytes, cost.DecoderBytes);
        void List<T>(IReadOnlyList<T> items, Action<T> write)
        {
            Numbers(items.Count);
            items.ToList().ForEach(write);
        }

        writer.Write(Signature);
        writer.Write(arguments);
        PartitionSettings settings = partition.Settings;
        Input(settings.Kind, settings.Reading);
        Numbers(settings.Limit, settings.SampleRate ?? 0, settings.Threads, settings.AnchorDatabase);
        Input(partition.Kind, partition.Reading);
        List(partition.Databases, database =>
        {
            writer.Write(database.Name);
            Numbers(database.Documents);
        });
        List(partition.Bounds, bounds => Numbers(bounds.Least, bounds.Most));
        List(partition.Parts, part =>
        {
            TextShape shape = part.Shape;
            Numbers(part.Database, shape.Documents, shape.Records, shape.NameBytes,
                shape.Segments, shape.Slots, shape.Tandems.Copies, (long)shape.Tandems.Units);
            Numbers((long)(part.Digest >> 64), (long)part.Digest);
            List(part.Sources, source =>
            {
                List<string>(source.Name is null ? [] : [source.Name], writer.Write);
                List(source.Paths, writer.Write);
                List(source.Records, writer.Write7BitEncodedInt64);
            });
        });
        return WithChecksum(bytes, writer);
    }

    /// <returns>Null where the bytes are damaged, or are not of a partition in the parsed form.</returns>
    public static ParsedPartition? DecodeParsed(byte[] bytes)
    {
        using BinaryReader? reader = Open(bytes, ParsedSignature);
        return reader is null ? null : new ParsedPartition(reader.ReadInt64(), new Triggers(reader.ReadInt32(), reader.ReadInt32()));
    }

    /// <returns>Null where the bytes are damaged or of another version.</returns>
    public static (string Arguments, Partition Partition)? Decode(byte[] bytes)
    {
        using BinaryReader? reader = Open(bytes, Signature);
        if (reader is null)
        {
            return null;
        }

        long Long() => reader.Read7BitEncodedInt64();
        int Int() => (int)Long();
        T[] List<T>(Func<T> read) => [.. Enumerable.Range(0, Int()).Select(_ => read())];
        (TextKind, ReadingCost) Input() => (new TextKind((Alphabet)Int(), Int(), Int() == 2), new ReadingCost(Int(), Long(), Long()));
        Part ReadPart() => new(
            Int(),
            new TextShape(Long(), Long(), Long(), Long(), Long(), new Tandems(Long(), (ulong)Long())),
            new UInt128((ulong)Long(), (ulong)Long()),
            List(() => new PartSource(List(reader.ReadString).FirstOrDefault(), List(reader.ReadString), List(Long))));

        string arguments = reader.ReadString();
        (TextKind kind, ReadingCost cost) = Input();
        var settings = new PartitionSettings(Long(), Int() is > 0 and int rate ? rate : null, Int(), kind, cost, Int());
        (kind, cost) = Input();
        Database[] databases = List(() => new Database(reader.ReadString(), Int()));
        FrequencyBounds[] bounds = List(() => new FrequencyBounds(Int(), Int()));
        return (arguments, new Partition(settings, kind, cost, databases, bounds, List(ReadPart)));
    }

    private static byte[] WithChecksum(MemoryStream bytes, BinaryWriter writer)
    {
        writer.Write(XxHash3.HashToUInt64(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    private static BinaryReader? Open(byte[] bytes, ReadOnlySpan<byte> signature)
    {
        int end = bytes.Length - sizeof(ulong);
        bool isValid = end >= signature.Length && bytes.AsSpan().StartsWith(signature)
            && BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(end)) == XxHash3.HashToUInt64(bytes.AsSpan(0, end));
        return isValid ? new BinaryReader(new MemoryStream(bytes, signature.Length, end - signature.Length)) : null;
    }
}
