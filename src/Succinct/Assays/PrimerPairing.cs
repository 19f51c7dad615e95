using System.Text.RegularExpressions;
using Succinct.Basics;
using Succinct.Input;

namespace Succinct.Assays;

/// <summary>What an oligonucleotide is to its assay.</summary>
internal enum OligoRole
{
    Forward,
    Reverse,
    Probe,
}

/// <summary>An oligonucleotide as a file gives it.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Written">Its sequence, as it is written.</param>
/// <param name="Line">Where it stands.</param>
internal readonly record struct Oligo(string Name, string Written, long Line);

/// <summary>Makes assays of the primers of one file, and refuses by name each that is misspelled, repeated or alone.</summary>
/// <param name="file">Its name in messages.</param>
internal sealed class PrimerPairing(string file)
{
    private const string Forwards = "forward|fwd|for|fw|left|sense|f";
    private const string Reverses = "reverse|rev|rv|right|antisense|r";
    private const string Probes = "probe|pr|p";

    /// <summary>The role ends the name, but for a number. Without a separator, it must be a capital or follow a digit, as in mecAF and 27f.</summary>
    private static readonly Regex Named = new(
        $@"^(?<assay>.*?)(^|[\s_.-]+|(?<=[0-9])|(?-i:(?=[FRP])))(?<role>{Forwards}|{Reverses}|{Probes})([\s_.-]*primer)?[\s_.-]*(?<number>[0-9]*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture);

    private readonly OrderedDictionary<string, Oligo?[]> _assays = [];
    private readonly List<string> _probes = [];

    public List<string> Notes { get; } = [];

    /// <summary>The role that a word such as <c>Fwd</c> names, or null.</summary>
    public static OligoRole? RoleOf(string word) => word.ToLowerInvariant() switch
    {
        var lower when Forwards.Split('|').Contains(lower) => OligoRole.Forward,
        var lower when Reverses.Split('|').Contains(lower) => OligoRole.Reverse,
        var lower => Probes.Split('|').Contains(lower) ? OligoRole.Probe : null,
    };

    /// <summary>The assay and the role in a name such as <c>mecA_F</c>, or null. <c>mecA_F2</c> belongs to <c>mecA_2</c>.</summary>
    public static (string Assay, OligoRole Role)? Parse(string name) => Named.Match(name) is { Success: true, Groups: var parts }
        ? (string.Join('_', new[] { parts["assay"].Value, parts["number"].Value }.Where(part => part != "")), RoleOf(parts["role"].Value)!.Value)
        : null;

    /// <summary>Adds a primer whose name tells its assay and its role.</summary>
    public void Add(Oligo oligo)
    {
        (string assay, OligoRole role) = Parse(oligo.Name) ?? throw Alone(oligo);
        Add(assay == "" ? "assay" : assay, role, oligo);
    }

    public void Add(string assay, OligoRole role, Oligo oligo)
    {
        if (role == OligoRole.Probe)
        {
            _probes.Add(oligo.Name);
            return;
        }

        _assays.TryAdd(assay, new Oligo?[2]);
        ref Oligo? known = ref _assays[assay][(int)role];
        string subject = $"{file}, line {oligo.Line}: the {role.ToString().ToLowerInvariant()} primer "
            + $"{(oligo.Name == assay ? "of " : "")}{Wording.Quote(oligo.Name)}";
        known = known is { } earlier
            ? throw new InputException($"{subject} repeats that on line {earlier.Line}. Give each assay a name of its own.")
            : oligo with { Written = Assay.Spell(oligo.Written, subject) };
    }

    public List<Assay> Finish()
    {
        Remarks.Add(Notes, "Passed over the probes, which are not checked", _probes);
        return _assays.Count == 0
            ? throw new InputException($"{file}: there is no pair of primers in it. "
                + (Notes.Count > 0 ? Notes[0] : "Give rows of a name and two primers, primers named x_F and x_R, or Primer3's output."))
            : [.. _assays.Select(assay => assay.Value is [{ } forward, { } reverse]
                ? new Assay(assay.Key, forward.Written, reverse.Written)
                : throw Alone((assay.Value[0] ?? assay.Value[1])!.Value))];
    }

    private InputException Alone(Oligo oligo) => new($"{file}, line {oligo.Line}: the primer {Wording.Quote(oligo.Name)} has no partner. "
        + "Name the two of a pair alike, as x_F and x_R, or give a name and both primers in one row.");
}
