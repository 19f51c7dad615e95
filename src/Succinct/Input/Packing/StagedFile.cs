using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Input.Packing;

/// <summary>One file once read: how much of its sink's queues it fills, and what was done to its letters.</summary>
internal sealed class StagedFile(string name, RecordSink sink)
{
    public Composition Composition;

    public string Name => name;

    public RecordSink Sink => sink;

    /// <summary>Its place among the files of its sink, which can give them up only in that order.</summary>
    public int Turn { get; init; }

    /// <summary>Where a file is divided by sample, whose records this piece of it has.</summary>
    public string? Sample { get; set; }

    public long Records { get; set; }

    public long RecordsWithoutSequence { get; set; }

    public long NameBytes { get; set; }

    public long Segments { get; set; }

    /// <summary>Letters and end marks, on one strand.</summary>
    public long Slots { get; set; }

    /// <summary>Its share of the parse, where DNA is cut into phrases.</summary>
    public EntryRun[] Entries { get; set; } = [];

    /// <summary>Its characters or words, with its end marks. It is zero in other alphabets.</summary>
    public long Symbols { get; set; }

    /// <summary>Its share of the sink's coded shifts.</summary>
    public long ShiftBytes { get; set; }

    /// <summary>The records that had to be decoded, and were not UTF-8.</summary>
    public long LegacyRecords { get; set; }

    public long LowerCase { get; set; }

    public long Uracils { get; set; }

    /// <summary>The positions that broke the sequence, <see cref="Strays"/> among them.</summary>
    public long Breaks { get; set; }

    /// <summary>Characters that are neither letters of the alphabet's notation nor gaps.</summary>
    public long Strays { get; set; }

    /// <summary>The breaks that are an alignment's <c>-</c> or <c>.</c>.</summary>
    public long Gaps { get; set; }

    public long RemovedGaps { get; set; }

    /// <summary>The letters and breaks of all its records.</summary>
    public long Positions => Slots - Segments + Breaks;

    public long ShortestRecord { get; set; } = long.MaxValue;

    public long LongestRecord { get; set; }

    /// <summary>The name of its first record.</summary>
    public string FirstRecord { get; set; } = "";

    public bool IsFastq { get; set; }

    public bool HasProse { get; set; }

    public string Path { get; set; } = "";

    /// <summary>False for a pipe.</summary>
    public bool CanReopen { get; set; }

    public List<RecordRun> Runs { get; set; } = [];

    public Tandems Tandems { get; set; }

    /// <summary>What its decompressor kept in memory.</summary>
    public long DecoderBytes { get; set; }

    /// <summary>Its size, counting each record as a document.</summary>
    public TextShape Shape => new(Records, Records, NameBytes, Segments, Slots, Tandems);

    /// <summary>The records that a table of groups kept.</summary>
    public List<string> Kept { get; } = [];

    /// <summary>The records that a table of groups left out.</summary>
    public List<string> LeftOut { get; } = [];
}
