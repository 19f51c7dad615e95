using System.Text.RegularExpressions;

namespace Succinct.Input.Formats;

/// <summary>What a file's name says of the reads in it.</summary>
/// <remarks>The expressions in this folder are interpreted: compiling generated ones took 10 MiB of memory.</remarks>
/// <param name="Sample">The name less its mate, its lane and what trimming tools add.</param>
/// <param name="Number">Illumina's <c>_S1</c>, or nothing.</param>
/// <param name="Lane">Such as <c>L001</c>, or nothing.</param>
/// <param name="Mate">1 or 2; 0 where the name has none.</param>
/// <param name="IsPlain">Whether the mate is spelled out as <c>R1</c> is. A bare <c>_1</c> may as well number samples.</param>
/// <param name="Stage">What follows the mate, such as <c>_trimmed</c> or <c>_unpaired</c>.</param>
internal sealed record ReadNames(string Sample, string Number, string Lane, int Mate, bool IsPlain, string Stage)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly Regex Parts = new(
        @"^(?<sample>.*?)(?<number>_S[0-9]+(?=_L[0-9]{3}|_[RI][12]_[0-9]{3}))?((^|[._-])(?<lane>L0[0-9]{2}|L[1-8]|lane_?[0-9]+))?"
        + @"((^|[._-])((?<mate>[RI][12])(_[0-9]{3})?|(?<mate>reads?_?[12]|[12]P|[12](?=U)|[12]|F|R|fwd|rev|forward|reverse)))?"
        + @"(?<stage>((?<=[12])U)?([._-](val_[12]|trim(med)?|clean(ed)?|filt(ered)?|fastp|cor|(un)?paired|singles?|singletons?|orphans?))*)\z",
        AnyCase | RegexOptions.Singleline);

    private static readonly Regex InnerMate = new("[._-]R[12](?=[._-])");

    // The forms are read/1, SRA's run.spot.1, and Illumina's "read 1:N:0:barcode".
    private static readonly Regex Title = new(@"^((?<read>\S*)/(?<mate>[12])(\s|$)|(?<read>[^\s.]+\.[0-9]+)\.(?<mate>[12])(\s|$)|(?<read>\S*)(\s+((?<mate>[12]):[YN]:|\S*/(?<mate>[12])$))?)", RegexOptions.ExplicitCapture);

    private static readonly Regex UniqueRead = new(@"^[SED]RR[0-9]+\.|:[0-9]+:[0-9]+");

    /// <summary>Whether the file holds the barcodes of a sample's reads, as Illumina's <c>I1</c> and <c>I2</c> do.</summary>
    public bool IsIndex => IsPlain && Mate == 0;

    /// <summary>Whether the file holds the reads of a run whose barcodes matched no sample.</summary>
    public bool IsUndetermined => Sample is "Undetermined" or "Undetermined_S0";

    /// <summary>Whether a read is named by a sequencer or an archive, so that no other sample has its name.</summary>
    public static bool IsUnique(string read) => UniqueRead.IsMatch(read);

    public static ReadNames Of(string path)
    {
        string stem = FileNames.Stem(path);
        GroupCollection parts = Parts.Match(stem).Groups;
        if (!parts["mate"].Success && InnerMate.Match(stem) is { Success: true } inner)
        {
            return new ReadNames(stem.Remove(inner.Index, inner.Length), "", "", inner.Value[^1] - '0', IsPlain: true, "");
        }

        string mate = parts["mate"].Value.ToUpperInvariant();
        int number = mate.Length == 0 || mate[0] == 'I' ? 0 : mate.Contains('1') || mate[0] == 'F' ? 1 : 2;
        return new ReadNames(parts["sample"].Value, parts["number"].Value, parts["lane"].Value, number, IsPlain: mate.Length > 1, parts["stage"].Value);
    }

    /// <summary>The name that both mates of a read share, and the mate that its title claims: 1, 2, or 0 for none.</summary>
    public static (string Read, int Mate) OfTitle(string title)
    {
        GroupCollection parts = Title.Match(title).Groups;
        return (parts["read"].Value, parts["mate"].Success ? parts["mate"].Value[0] - '0' : 0);
    }

    /// <summary>Whether the lane is beyond doubt. <c>L1</c> may be a lineage, unless an Illumina title has that lane.</summary>
    public bool IsSureOfLane(string title) => Lane is not [_, _] || (title.Split(':') is [_, _, _, var lane, _, _, _, ..] && lane == Lane[1..]);
}
