using System.IO.Hashing;
using Succinct.Mining.Rules;
using Succinct.Planning;
using Succinct.Text;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>A job's parts, with all that is needed to mine one without reading the others.</summary>
/// <param name="Settings">What it was made under.</param>
/// <param name="Kind">The alphabet.</param>
/// <param name="Reading">What reading needs.</param>
/// <param name="Databases">The databases.</param>
/// <param name="Bounds">The frequencies that may pass in each.</param>
/// <param name="Parts">The anchor, then the others.</param>
internal sealed record Partition(
    PartitionSettings Settings,
    TextKind Kind,
    ReadingCost Reading,
    IReadOnlyList<Database> Databases,
    IReadOnlyList<FrequencyBounds> Bounds,
    IReadOnlyList<Part> Parts)
{
    public Part Anchor => Parts[0];

    /// <summary>What is indexed for a part.</summary>
    public TextShape JointShape(int part) => part == 0 ? Anchor.Shape : Anchor.Shape + Parts[part].Shape;

    /// <summary>Sizes each part, and the gathering, for a machine with some threads and a memory limit.</summary>
    public Plan PlanFor(MiningOptions options, ResourceOptions resources, int threads, long limit)
    {
        Sizing Fit(MemoryModel model, int part) => model.Fit(JointShape(part), resources.SampleRate, limit);
        MemoryModel ofPart = Partitioner.ModelOfPart(Kind, Reading, threads, options);
        long cursors = Parts.Count * (Table.ReaderBytes + 1024L);
        long edgeReaders = (Kind.Letters + 2L) * PassingEdges.ChunkBytes(Databases.Count);
        MemoryModel ofGather = ofPart with
        {
            Mining = options,
            Databases = Databases.Count,
            OutputIsCompressed = resources.OutputIsCompressed,
            ExtraBytes = cursors + edgeReaders,
        };
        long symbols = Parts.Sum(part => part.Shape.Slots) * Kind.Strands;
        return new Plan(Kind, symbols, threads, [.. Parts.Select((_, part) => Fit(ofPart, part))], Fit(ofGather, 0));
    }

    public TableRule RuleOf(int part)
    {
        int database = Parts[part].Database;
        PartRole role = part == 0 ? PartRole.Anchor : database == Anchor.Database ? PartRole.RestOfAnchorDatabase : PartRole.OtherDatabase;
        long seen = role == PartRole.OtherDatabase ? Parts[part].Shape.Documents : JointShape(part).Documents;
        return new TableRule(role, Bounds[database], Databases[database].Documents - seen, Anchor.Shape.Documents);
    }

    /// <summary>Its key is a hash of all that the part's table depends on.</summary>
    public TableHeader HeaderOf(int part, MiningOptions options)
    {
        TableRule rule = RuleOf(part);
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        int alphabet = Kind.Alphabet switch { Alphabet.Dna => 0, Alphabet.Protein => 1, Alphabet.Text => 2, Alphabet.Characters => 3, _ => 4 };
        Array.ForEach([TableWriter.Version, alphabet, Kind.Strands, options.MinLength, options.MaxLength, (int)rule.Role, rule.Least, rule.Most], writer.Write);
        foreach (UInt128 digest in (UInt128[])[Anchor.Digest, Parts[part].Digest])
        {
            writer.Write((ulong)digest);
            writer.Write((ulong)(digest >> 64));
        }

        return new TableHeader(TableWriter.Version, HasRows: part == 0, XxHash128.HashToUInt128(bytes.ToArray()));
    }
}
